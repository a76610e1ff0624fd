import { AppManager, LAUNCH_REASON } from '../os/app-manager.js';
import { InstalledApps } from '../os/installed-apps.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer, u8 } from '../runtime/c-types.js';
import { subscribeTo, subscription, unsubscribeFrom } from './subscription.js';

const RESULT = { success: 0, noWorker: 1, differentApp: 2, notRunning: 3, alreadyRunning: 4 } as const;
const MESSAGE_SIZE = 6;

const WorkerMessages = subscription('workerMessage', (app, handler: number, to, uuid, type, data) => {
  if (to !== app.kind || uuid !== app.uuid) return;
  app.execution.withStack(MESSAGE_SIZE, (address) => {
    app.memory.write(address, data);
    app.call(handler, type, address);
  });
});

function ownWorkerRuns({ device, uuid }: App): boolean {
  const { worker } = device.use(AppManager);
  return worker?.uuid === uuid && !worker.leaving;
}

export const workersApi: Api = {
  worker_event_loop: fn([], (app) => app.enterEventLoop()),
  worker_launch_app: fn([], ({ device, uuid }) =>
    device.use(AppManager).launch(uuid, { reason: LAUNCH_REASON.worker }),
  ),
  app_worker_is_running: fn([], ownWorkerRuns),
  // A real watch asks the wearer before it replaces another app's worker. This one takes the answer to be yes.
  app_worker_launch: fn([], (app) => {
    if (!app.device.use(InstalledApps).holds(app.uuid, 'worker')) return RESULT.noWorker;
    if (ownWorkerRuns(app)) return RESULT.alreadyRunning;
    app.device.use(AppManager).startWorker(app.uuid);
    return RESULT.success;
  }),
  app_worker_kill: fn([], (app) => {
    const apps = app.device.use(AppManager);
    if (!ownWorkerRuns(app))
      return apps.worker && apps.worker.uuid !== app.uuid ? RESULT.differentApp : RESULT.notRunning;
    apps.stopWorker();
    return RESULT.success;
  }),
  app_worker_message_subscribe: subscribeTo(WorkerMessages),
  app_worker_message_unsubscribe: unsubscribeFrom(WorkerMessages),
  app_worker_send_message: fn([u8, pointer], (type, message, { device, memory, kind, uuid }) => {
    const data = Buffer.from(memory.readable(message, MESSAGE_SIZE));
    device.emit('workerMessage', kind === 'app' ? 'worker' : 'app', uuid, type, data);
  }),
};
