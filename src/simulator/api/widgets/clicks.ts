import { BUTTONS } from '../../device/device.js';
import { type Api, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, pointer, u8, u16 } from '../../runtime/c-types.js';
import { AppFault } from '../../runtime/fault.js';
import { type ClickConfig, type ClickHandler, Clicks, RECOGNIZER } from '../../widgets/clicks.js';
import { WindowStack } from '../../widgets/window-stack.js';

const DEFAULT_LONG_CLICK_MS = 500;
const DEFAULT_MULTI_CLICK_MS = 300;

function handlerAt(app: App, address: number, ownContext = 0): ClickHandler | undefined {
  if (address === 0) return undefined;
  return (recognizer) => app.call(address, recognizer.address, ownContext || recognizer.config.context);
}

function configOf(app: App, button: number): ClickConfig {
  const clicks = app.use(Clicks);
  if (!clicks.configuring) throw new AppFault('Buttons can be set up only from a click config provider, yet one is');
  return clicks.config(button);
}

/** For the clicks that an app may take from the back button. */
function subscribe(app: App, button: number, change: Partial<ClickConfig>): void {
  Object.assign(configOf(app, button), change);
  const { top } = app.use(WindowStack);
  if (top && button === BUTTONS.back) top.takesBackButton = true;
}

/** Holding the back button always quits the app, so no app may have that. */
function subscribeToHold(app: App, button: number, change: Partial<ClickConfig>): void {
  const config = configOf(app, button);
  if (button !== BUTTONS.back) Object.assign(config, change);
}

export const clicksApi: Api = {
  window_set_click_context: fn([u8, pointer], (button, context, app) => {
    configOf(app, button).context = context;
  }),
  window_single_click_subscribe: fn([u8, pointer], (button, handler, app) =>
    subscribe(app, button, { single: { handler: handlerAt(app, handler), repeatEvery: 0 } }),
  ),
  window_single_repeating_click_subscribe: fn([u8, u16, pointer], (button, repeatEvery, handler, app) =>
    subscribeToHold(app, button, { single: { handler: handlerAt(app, handler), repeatEvery } }),
  ),
  window_multi_click_subscribe: fn(
    [u8, u8, u8, u16, bool, pointer],
    (button, min, max, wait, lastOnly, address, app) => {
      const [handler, least, timeout] = [handlerAt(app, address), min || 2, wait || DEFAULT_MULTI_CLICK_MS];
      subscribe(app, button, { multi: handler && { handler, least, most: max || least, timeout, lastOnly } });
    },
  ),
  window_long_click_subscribe: fn([u8, u16, pointer, pointer], (button, delay, down, up, app) => {
    const long = { delay: delay || DEFAULT_LONG_CLICK_MS, pressed: handlerAt(app, down), released: handlerAt(app, up) };
    subscribeToHold(app, button, { long: down || up ? long : undefined });
  }),
  window_raw_click_subscribe: fn([u8, pointer, pointer, pointer], (button, down, up, context, app) =>
    subscribeToHold(app, button, {
      raw: { pressed: handlerAt(app, down, context), released: handlerAt(app, up, context) },
    }),
  ),
  click_number_of_clicks_counted: fn([RECOGNIZER], (recognizer) => recognizer.count),
  click_recognizer_get_button_id: fn([RECOGNIZER], (recognizer) => recognizer.button),
  click_recognizer_is_repeating: fn([RECOGNIZER], (recognizer) => recognizer.repeating),
};
