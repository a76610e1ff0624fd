import { type Api, fn, returning } from '../../runtime/api.js';
import { optional, pointer, u8 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { TextLayer } from '../../widgets/text-layer.js';
import { gcolor, grect, gsize } from '../graphics/types.js';
import { destroyer, fieldSetter, layerGetter } from './layer-functions.js';

const TEXT_LAYER_SIZE = 92;
const TEXT_LAYER = new Handle<TextLayer>('TextLayer');

export const textLayersApi: Api = {
  text_layer_create: fn([grect], (frame, app) =>
    TEXT_LAYER.create(app, TEXT_LAYER_SIZE, (address) => new TextLayer(app, address, frame)),
  ),
  text_layer_destroy: destroyer(TEXT_LAYER),
  text_layer_get_layer: layerGetter(TEXT_LAYER),
  text_layer_get_text: fn([TEXT_LAYER], (layer) => layer.text),
  text_layer_set_text: fieldSetter(TEXT_LAYER, 'text', pointer),
  text_layer_set_font: fieldSetter(TEXT_LAYER, 'font', pointer),
  text_layer_set_text_color: fieldSetter(TEXT_LAYER, 'textColor', gcolor),
  text_layer_set_background_color: fieldSetter(TEXT_LAYER, 'background', gcolor),
  text_layer_set_text_alignment: fieldSetter(TEXT_LAYER, 'alignment', u8),
  text_layer_set_overflow_mode: fieldSetter(TEXT_LAYER, 'overflow', u8),
  text_layer_get_content_size: returning(gsize, [TEXT_LAYER], (layer) => layer.contentSize()),
  text_layer_set_size: fn([TEXT_LAYER, gsize], (layer, size) => layer.setFrame({ ...layer.frame, ...size })),
  text_layer_enable_screen_text_flow_and_paging: fn([optional(TEXT_LAYER), u8], (layer, inset, app) => {
    if (layer?.window) layer.enableFlow(inset);
    else app.diagnostics.warn('Text cannot flow until its layer is in a window, yet it is asked to');
  }),
  text_layer_restore_default_text_flow_and_paging: fn([optional(TEXT_LAYER)], (layer) =>
    layer?.change({ flow: undefined }),
  ),
};
