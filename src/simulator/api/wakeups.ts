import { Wakeups } from '../os/wakeups.js';
import { type Api, fn } from '../runtime/api.js';
import { i32, pointer } from '../runtime/c-types.js';
import { subscribeTo, subscription } from './subscription.js';
import { output } from './time.js';

const WakeupEvents = subscription('wakeup', (app, handler: number, uuid, id, cookie) => {
  if (uuid === app.uuid) app.call(handler, id, cookie);
});

export const wakeupsApi: Api = {
  wakeup_service_subscribe: subscribeTo(WakeupEvents),
  wakeup_schedule: fn([i32, i32], (time, cookie, { device, uuid }) => device.use(Wakeups).schedule(uuid, time, cookie)),
  wakeup_cancel: fn([i32], (id, { device, uuid }) =>
    device.use(Wakeups).remove((wakeup) => wakeup.uuid === uuid && wakeup.id === id),
  ),
  wakeup_cancel_all: fn([], ({ device, uuid }) => device.use(Wakeups).remove((wakeup) => wakeup.uuid === uuid)),
  wakeup_query: fn([i32, pointer], (id, time, app) => {
    const wakeup = app.device.use(Wakeups).find(app.uuid, id);
    if (wakeup) output(app, i32, time, wakeup.time);
    return wakeup !== undefined;
  }),
  wakeup_get_launch_event: fn([pointer, pointer], (id, cookie, app) => {
    const { wakeup } = app.launch;
    if (!wakeup) return false;
    output(app, i32, id, wakeup.id);
    output(app, i32, cookie, wakeup.cookie);
    return true;
  }),
};
