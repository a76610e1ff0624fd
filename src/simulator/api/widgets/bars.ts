import { type Api, fn } from '../../runtime/api.js';
import { bool, optional, pointer, u8 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { ActionBarLayer } from '../../widgets/action-bar-layer.js';
import { StatusBarLayer } from '../../widgets/status-bar-layer.js';
import { WINDOW } from '../../widgets/window.js';
import { gbitmap } from '../graphics/gbitmap.js';
import { gcolor } from '../graphics/types.js';
import { destroyer, fieldSetter, layerGetter } from './layer-functions.js';

const [ACTION_BAR_SIZE, STATUS_BAR_SIZE] = [172, 200];
const ACTION_BAR = new Handle<ActionBarLayer>('ActionBarLayer');
const STATUS_BAR = new Handle<StatusBarLayer>('StatusBarLayer');

export const barsApi: Api = {
  action_bar_layer_create: fn([], (app) =>
    ACTION_BAR.create(app, ACTION_BAR_SIZE, (address) => new ActionBarLayer(app, address)),
  ),
  action_bar_layer_destroy: destroyer(ACTION_BAR),
  action_bar_layer_get_layer: layerGetter(ACTION_BAR),
  action_bar_layer_add_to_window: fn([ACTION_BAR, WINDOW], (bar, window) => bar.addTo(window)),
  action_bar_layer_remove_from_window: fn([optional(ACTION_BAR)], (bar) => bar?.removeFromWindow()),
  action_bar_layer_set_background_color: fieldSetter(ACTION_BAR, 'background', gcolor),
  action_bar_layer_set_context: fieldSetter(ACTION_BAR, 'context', pointer),
  action_bar_layer_set_click_config_provider: fn([ACTION_BAR, pointer], (bar, provider, app) =>
    bar.setClickProvider((context) => app.notify(provider, context)),
  ),
  action_bar_layer_set_icon: fn([ACTION_BAR, u8, optional(gbitmap)], (bar, button, icon) =>
    bar.setIcon(button, icon && (() => icon.pixmap())),
  ),
  action_bar_layer_set_icon_animated: fn([ACTION_BAR, u8, optional(gbitmap), bool], (bar, button, icon, animated) =>
    bar.setIcon(button, icon && (() => icon.pixmap()), animated),
  ),
  action_bar_layer_clear_icon: fn([ACTION_BAR, u8], (bar, button) => bar.setIcon(button, undefined)),
  action_bar_layer_set_icon_press_animation: fn([ACTION_BAR, u8, u8], (bar, button, pressAnimation) => {
    Object.assign(bar.slots.get(button) ?? {}, { pressAnimation });
  }),

  status_bar_layer_create: fn([], (app) =>
    STATUS_BAR.create(app, STATUS_BAR_SIZE, (address) => new StatusBarLayer(app, address)),
  ),
  status_bar_layer_destroy: destroyer(STATUS_BAR),
  status_bar_layer_get_layer: layerGetter(STATUS_BAR),
  status_bar_layer_get_background_color: fn([STATUS_BAR], (bar) => bar.background),
  status_bar_layer_get_foreground_color: fn([STATUS_BAR], (bar) => bar.foreground),
  status_bar_layer_set_colors: fn([STATUS_BAR, gcolor, gcolor], (bar, background, foreground) =>
    bar.change({ background, foreground }),
  ),
  status_bar_layer_set_separator_mode: fieldSetter(STATUS_BAR, 'separatorMode', u8),
};
