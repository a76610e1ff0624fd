import { type Api, fn, returning } from '../../runtime/api.js';
import { bool, optional, pointer, pointerTo, struct, u8 } from '../../runtime/c-types.js';
import { CONTENT_INDICATOR, ContentIndicator } from '../../widgets/content-indicator.js';
import { LAYER } from '../../widgets/layer.js';
import { SCROLL_LAYER, ScrollLayer } from '../../widgets/scroll-layer.js';
import { WINDOW } from '../../widgets/window.js';
import { gcolor, gpoint, grect, gsize } from '../graphics/types.js';
import { destroyer, fieldSetter, layerGetter } from './layer-functions.js';

const SCROLL_LAYER_SIZE = 212;
const INDICATOR_CONFIG = struct({
  layer: pointer,
  timesOut: bool,
  alignment: u8,
  foreground: gcolor,
  background: gcolor,
});
const indicator = optional(CONTENT_INDICATOR);

export const scrollLayersApi: Api = {
  scroll_layer_create: fn([grect], (frame, app) =>
    SCROLL_LAYER.create(app, SCROLL_LAYER_SIZE, (address) => new ScrollLayer(app, address, frame)),
  ),
  scroll_layer_destroy: destroyer(SCROLL_LAYER),
  scroll_layer_get_layer: layerGetter(SCROLL_LAYER),
  scroll_layer_add_child: fn([SCROLL_LAYER, LAYER], (layer, child) => layer.content.addChild(child)),
  scroll_layer_set_frame: fn([SCROLL_LAYER, grect], (layer, frame) => layer.setFrame(frame)),
  scroll_layer_get_content_offset: returning(gpoint, [SCROLL_LAYER], (layer) => layer.offset),
  scroll_layer_set_content_offset: fn([SCROLL_LAYER, gpoint, bool], (layer, offset, animated) =>
    layer.scrollTo(offset, animated),
  ),
  scroll_layer_get_content_size: returning(gsize, [SCROLL_LAYER], (layer) => layer.content.bounds),
  scroll_layer_set_content_size: fn([SCROLL_LAYER, gsize], (layer, size) => layer.setContentSize(size)),
  scroll_layer_get_shadow_hidden: fn([SCROLL_LAYER], (layer) => layer.shadowHidden),
  scroll_layer_set_shadow_hidden: fn([SCROLL_LAYER, bool], (layer, shadowHidden) =>
    layer.change({ shadowHidden, paging: layer.paging && shadowHidden }),
  ),
  scroll_layer_get_paging: fn([optional(SCROLL_LAYER)], (layer) => layer?.paging),
  scroll_layer_set_paging: fn([SCROLL_LAYER, bool], (layer, paging) =>
    layer.change({ paging, shadowHidden: layer.shadowHidden || paging }),
  ),
  scroll_layer_set_context: fieldSetter(SCROLL_LAYER, 'context', pointer),
  scroll_layer_set_callbacks: fieldSetter(
    SCROLL_LAYER,
    'callbacks',
    struct({ clickProvider: pointer, offsetChanged: pointer }),
  ),
  scroll_layer_set_click_config_onto_window: fn([SCROLL_LAYER, WINDOW], (layer, window) => layer.takeButtonsOf(window)),
  scroll_layer_scroll_up_click_handler: fn([pointer, SCROLL_LAYER], (_, layer) => layer.step(1)),
  scroll_layer_scroll_down_click_handler: fn([pointer, SCROLL_LAYER], (_, layer) => layer.step(-1)),
  scroll_layer_get_content_indicator: fn([optional(SCROLL_LAYER)], (layer) => layer?.useIndicator()),

  content_indicator_create: fn([], (app) => ContentIndicator.create(app)),
  content_indicator_destroy: fn([indicator], (arrows) => arrows?.destroy()),
  content_indicator_get_content_available: fn([indicator, u8], (arrows, direction) => arrows?.isAvailable(direction)),
  content_indicator_set_content_available: fn([indicator, u8, bool], (arrows, direction, available) =>
    arrows?.setAvailable(direction, available),
  ),
  content_indicator_configure_direction: fn(
    [indicator, u8, optional(pointerTo(INDICATOR_CONFIG))],
    (arrows, direction, config, app) =>
      config?.layer !== 0 && arrows?.configure(direction, config && { ...config, layer: LAYER.at(app, config.layer) }),
  ),
};
