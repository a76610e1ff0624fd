import { DataLogs, type LogSession } from '../os/data-logs.js';
import { type Api, fn } from '../runtime/api.js';
import { bool, pointer, u8, u16, u32 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';

const RESULT = { success: 0, full: 2, notFound: 3, closed: 4, invalid: 5 } as const;
const BYTE_ARRAY = 0;
const LARGEST_ITEM = 300;

const SESSION = new Handle<{ address: number; session: LogSession }>('DataLoggingSession');

export const dataLoggingApi: Api = {
  data_logging_create: fn([u32, u8, u16, bool], (tag, itemType, itemSize, resume, app) => {
    const possible = itemType === BYTE_ARRAY ? itemSize > 0 && itemSize <= LARGEST_ITEM : [1, 2, 4].includes(itemSize);
    const logs = app.device.use(DataLogs);
    const session = possible ? logs.open({ app: app.uuid, tag, itemType, itemSize }, resume) : undefined;
    if (!session) return undefined;
    app.once('ended', () => logs.finish(session));
    return SESSION.lend(app, (address) => ({ address, session }));
  }),
  data_logging_log: fn([pointer, pointer, u32], (handle, items, count, app) => {
    const [logs, session] = [app.device.use(DataLogs), SESSION.find(app, handle)?.session];
    if (handle === 0 || items === 0 || count === 0) return RESULT.invalid;
    if (!session) return RESULT.notFound;
    if (!logs.isActive(session)) return RESULT.closed;
    return logs.append(session, app.memory.readable(items, count * session.itemSize)) ? RESULT.success : RESULT.full;
  }),
  data_logging_finish: fn([pointer], (handle, app) => {
    const session = SESSION.find(app, handle)?.session;
    if (session) app.device.use(DataLogs).finish(session);
  }),
};
