import { type Api, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, pointer } from '../../runtime/c-types.js';
import { LAYER } from '../../widgets/layer.js';
import { StatusBarLayer } from '../../widgets/status-bar-layer.js';
import { type ClickProvider, WINDOW, Window } from '../../widgets/window.js';
import { WindowStack } from '../../widgets/window-stack.js';
import { gcolor } from '../graphics/types.js';
import { destroyWindow, fieldSetter, layerGetter } from './layer-functions.js';

const WINDOW_SIZE = 100;

function clickProviderAt(app: App, address: number, context: number): ClickProvider {
  return { address, context, provide: (given) => app.notify(address, given) };
}

export const windowsApi: Api = {
  app_event_loop: fn([], (app) => {
    app.use(WindowStack);
    app.enterEventLoop();
  }),

  window_create: fn([], (app) => WINDOW.create(app, WINDOW_SIZE, (address) => new Window(app, address))),
  window_destroy: destroyWindow,
  window_get_root_layer: layerGetter(WINDOW),
  window_is_loaded: fn([WINDOW], (window) => window.loaded),
  // No header declares these three any more, but old sources still call them.
  window_set_fullscreen: fn([WINDOW, bool], (window, fullscreen, app) =>
    window.setStatusBar(fullscreen ? undefined : LAYER.lend(app, (address) => new StatusBarLayer(app, address))),
  ),
  window_get_fullscreen: fn([WINDOW], (window) => !window.statusBar),
  window_set_status_bar_icon: fn([WINDOW], () => {}),
  window_set_background_color: fieldSetter(WINDOW, 'background', gcolor),
  window_get_user_data: fn([WINDOW], (window) => window.userData),
  window_set_user_data: fn([WINDOW, pointer], (window, data) => {
    window.userData = data;
  }),
  window_set_window_handlers: fn(
    [WINDOW, pointer, pointer, pointer, pointer],
    (window, load, appear, disappear, unload, app) => {
      const handler = (address: number) => (): void => app.notify(address, window.address);
      window.handlers = {
        load: handler(load),
        appear: handler(appear),
        disappear: handler(disappear),
        unload: handler(unload),
      };
    },
  ),

  window_set_click_config_provider: fn([WINDOW, pointer], (window, provider, app) =>
    window.setClickProvider(clickProviderAt(app, provider, 0)),
  ),
  window_set_click_config_provider_with_context: fn([WINDOW, pointer, pointer], (window, provider, context, app) =>
    window.setClickProvider(clickProviderAt(app, provider, context)),
  ),
  window_get_click_config_provider: fn([WINDOW], (window) => window.clickProvider?.address),
  window_get_click_config_context: fn([WINDOW], (window) => window.clickProvider?.context),

  window_stack_push: fn([WINDOW, bool], (window, animated, app) => app.use(WindowStack).push(window, animated)),
  window_stack_pop: fn([bool], (animated, app) => app.use(WindowStack).pop(animated)),
  window_stack_pop_all: fn([], (app) => app.use(WindowStack).removeAll()),
  window_stack_get_top_window: fn([], (app) => app.use(WindowStack).top),
  // Apps ask about windows that they have destroyed, and the watch only compares the pointers.
  window_stack_remove: fn([pointer, bool], (window, animated, app) =>
    app.use(WindowStack).remove(WINDOW.find(app, window), animated),
  ),
  window_stack_contains_window: fn([pointer], (window, app) => app.use(WindowStack).contains(WINDOW.find(app, window))),
};
