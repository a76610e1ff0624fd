import { type Api, fn } from '../runtime/api.js';
import { u32 } from '../runtime/c-types.js';
import { AppFault, notImplemented } from '../runtime/fault.js';
import { WindowStack } from '../widgets/window-stack.js';
import { resourceData } from './resources.js';

const SNAPSHOT_MARK = 'PJS\0';

export const rockyApi: Api = {
  rocky_event_loop_with_resource: fn([u32], (id, app) => {
    const [script, window] = [resourceData(app, id), app.use(WindowStack).top];
    if (!script || !window) throw new AppFault('Rocky.js needs a window and a script, and is started without');
    if (script.toString('latin1', 0, SNAPSHOT_MARK.length) === SNAPSHOT_MARK)
      throw notImplemented('JerryScript snapshots');
    app.enterEventLoop();
    app.waitFor(import('../rocky/runtime.js').then(({ prepareRocky }) => prepareRocky(app, window, script.toString())));
    return true;
  }),
};
