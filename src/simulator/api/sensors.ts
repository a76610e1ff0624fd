import type { Device } from '../device/device.js';
import { type Api, fn, returning } from '../runtime/api.js';
import { bool, i8, i32, pointer, struct, u8, type ValueOf, wordsOf } from '../runtime/c-types.js';
import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import { subscribeTo, subscription, unsubscribeFrom } from './subscription.js';

const BATTERY = struct({ percent: u8, charging: bool, plugged: bool });
const HEADING = struct({ magnetic: i32, true: i32, status: i8, declinationValid: bool });
const NO_COMPASS = -1;

/** Apps see the charge in steps of ten. */
function batteryState({ surroundings }: Device): ValueOf<typeof BATTERY> {
  const { percent, charging } = surroundings.battery;
  return { percent: percent - (percent % 10), charging: charging && percent < 100, plugged: charging };
}

function heading({ surroundings, platform }: Device): ValueOf<typeof HEADING> {
  const { heading: angle, status } = platform.features.includes('COMPASS')
    ? surroundings.compass
    : { heading: 0, status: NO_COMPASS };
  return { magnetic: angle, true: angle, status, declinationValid: false };
}

class CompassFilter {
  threshold = 0;
  lastHeading = 0;
}

const BatteryEvents = subscription('battery', (app, handler: number) =>
  app.call(handler, ...wordsOf(BATTERY, batteryState(app.device))),
);

const ConnectionEvents = subscription('connection', (app, handler: number) =>
  app.call(handler, Number(app.device.surroundings.connected)),
);

const TapEvents = subscription('tap', (app, handler: number, axis, direction) => app.call(handler, axis, direction));

const CompassEvents = subscription('compass', (app, handler: number) => {
  const [filter, data] = [app.use(CompassFilter), heading(app.device)];
  if (Math.abs(data.magnetic - filter.lastHeading) <= filter.threshold) return;
  filter.lastHeading = data.magnetic;
  app.call(handler, ...wordsOf(HEADING, data));
});

const FocusEvents = subscription('focus', (app, [will, did]: [number, number], inFocus) => {
  app.notify(will, Number(inFocus));
  app.notify(did, Number(inFocus));
});

const isConnected = fn([], ({ device }) => device.surroundings.connected);

export const sensorsApi: Api = {
  battery_state_service_peek: returning(BATTERY, [], ({ device }) => batteryState(device)),
  battery_state_service_subscribe: subscribeTo(BatteryEvents),
  battery_state_service_unsubscribe: unsubscribeFrom(BatteryEvents),

  bluetooth_connection_service_peek: isConnected,
  bluetooth_connection_service_subscribe: subscribeTo(ConnectionEvents),
  bluetooth_connection_service_unsubscribe: unsubscribeFrom(ConnectionEvents),
  connection_service_peek_pebble_app_connection: isConnected,
  connection_service_peek_pebblekit_connection: isConnected,
  // The second handler is for a native phone app, and none ever comes or goes here.
  connection_service_subscribe: subscribeTo(ConnectionEvents),
  connection_service_unsubscribe: unsubscribeFrom(ConnectionEvents),

  accel_tap_service_subscribe: subscribeTo(TapEvents),
  accel_tap_service_unsubscribe: unsubscribeFrom(TapEvents),

  compass_service_peek: fn([pointer], (result, app) => app.write(HEADING, result, heading(app.device))),
  compass_service_subscribe: fn([pointer], (handler, app) => {
    Object.assign(app.use(CompassFilter), new CompassFilter());
    app.use(CompassEvents).handlers = handler;
  }),
  compass_service_unsubscribe: unsubscribeFrom(CompassEvents),
  compass_service_set_heading_filter: fn([i32], (threshold, app) => {
    if (threshold < 0 || threshold > TRIG_MAX_ANGLE / 2) return -1;
    app.use(CompassFilter).threshold = threshold;
    return 0;
  }),

  app_focus_service_subscribe: fn([pointer], (will, app) => {
    app.use(FocusEvents).handlers = [will, 0];
  }),
  app_focus_service_subscribe_handlers: fn([pointer, pointer], (will, did, app) => {
    app.use(FocusEvents).handlers = [will, did];
  }),
  app_focus_service_unsubscribe: unsubscribeFrom(FocusEvents),
};
