import type { DeviceEvents } from '../device/device.js';
import { type ApiFunction, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer } from '../runtime/c-types.js';

export type Subscription<Handlers> = new (app: App) => { handlers: Handlers | undefined };

/** A service that passes one of the watch's events to the handlers, if any, that an app has given it. */
export function subscription<Name extends keyof DeviceEvents, Handlers = number>(
  event: Name,
  deliver: (app: App, handlers: Handlers, ...details: DeviceEvents[Name]) => void,
): Subscription<Handlers> {
  return class {
    handlers: Handlers | undefined;

    constructor(app: App) {
      app.subscribe(event, (...details) => this.handlers && deliver(app, this.handlers, ...details));
    }
  };
}

/** The usual `x_subscribe(handler)`. */
export function subscribeTo(service: Subscription<number>): ApiFunction {
  return fn([pointer], (handler, app) => {
    app.use(service).handlers = handler;
    return true;
  });
}

export function unsubscribeFrom(service: Subscription<unknown>): ApiFunction {
  return fn([], (app) => {
    app.use(service).handlers = undefined;
    return true;
  });
}
