import type { Connection } from '../connection/connection.js';
import { PebbleError, UsageError } from '../errors.js';
import { NIL_UUID } from '../protocol/fields.js';
import {
  type DataSession,
  decodeItems,
  downloadDataSession,
  getSendsEnabled,
  listDataSessions,
  setSendsEnabled,
} from '../services/data-logging.js';
import { type Addition, appendDurably } from '../system/durable-append.js';
import { table } from '../ui/build-report.js';
import { print, printJson, printNote } from '../ui/output.js';
import { type ConnectionFlags, type WatchSession, withWatch } from './connect.js';

type Action = 'list' | 'download' | 'enable-sends' | 'disable-sends' | 'get-sends-enabled';
type Format = 'raw' | 'csv' | 'jsonl';

interface DataLoggingFlags extends ConnectionFlags {
  sessionId?: number;
  format: Format;
  json?: boolean;
}

function additionOf(items: Buffer, session: DataSession, format: Format): Addition {
  const { id, app, time, tag } = session;
  const source = [app, tag, time, format].join(' ');
  if (format === 'raw') return { source, data: items };
  const lines = decodeItems(items, session).map((item) => {
    const value = typeof item === 'number' ? item : item.toString('hex');
    return `${format === 'csv' ? [id, app, tag, value].join(',') : JSON.stringify({ session: id, app, tag, value })}\n`;
  });
  return { source, data: Buffer.from(lines.join('')), heading: format === 'csv' ? 'session,app,tag,value\n' : '' };
}

async function list(connection: Connection, json?: boolean): Promise<void> {
  const sessions = (await listDataSessions(connection)).map(({ time, ...session }) => ({
    ...session,
    created: new Date(time * 1000).toISOString().replace('.000', ''),
  }));
  if (json) return printJson(sessions);
  if (sessions.length === 0) return print('No data logging sessions found');
  const heading = ['session_id', 'app_uuid', 'timestamp', 'log_tag', 'data_item_type', 'data_item_size'];
  const rows = sessions.map(({ id, app, created, tag, itemType, itemSize }) =>
    [id, app, created, tag, itemType, itemSize].map(String),
  );
  for (const line of table([heading, ...rows], heading.length)) print(line);
}

function chooseSession(sessions: DataSession[], id: number | undefined): DataSession {
  const candidates = sessions.filter((session) => (id === undefined ? session.app !== NIL_UUID : session.id === id));
  const [only] = candidates;
  if (only && candidates.length === 1) return only;
  const hint =
    sessions.length > 0
      ? `The watch has sessions ${sessions.map((session) => session.id).join(', ')}. \`pebble data-logging list\` describes them.`
      : 'The watch has none. A finished session goes to the phone at once, unless you run `pebble data-logging disable-sends` first.';
  if (id !== undefined) throw new PebbleError(`Session ${id} not found.`, { hint });
  throw new PebbleError(only ? 'Which session? Give --session-id.' : 'No app has a data logging session.', { hint });
}

async function download(watch: WatchSession, file: string | undefined, flags: DataLoggingFlags, signal: AbortSignal) {
  const { connection } = watch;
  const { format, json } = flags;
  const session = chooseSession(await listDataSessions(connection), flags.sessionId);
  const path = file ?? `session_${session.id}.${format === 'raw' ? 'bin' : format}`;
  if (connection.phoneAnnouncedWatch && !watch.isEmulated) {
    printNote(
      'The phone acknowledges this data too, so what passes while this command is cut off cannot be had again.',
    );
  }
  let items = 0;
  const store = (data: Buffer) => {
    appendDurably(path, additionOf(data, session, format));
    items += data.length / session.itemSize;
  };
  const saved = () => `Saved ${items} items of size ${session.itemSize} to file ${path}`;
  try {
    await downloadDataSession(connection, session, store, signal);
  } catch (error) {
    if (items > 0) printNote(`${saved()}. The rest is still on the watch: run the same command again.`);
    throw error;
  }
  if (json) printJson({ session: session.id, items, itemSize: session.itemSize, file: items > 0 ? path : null });
  else print(items > 0 ? saved() : `Session ${session.id} has no data`);
}

async function showSends(connection: Connection, wanted: boolean | undefined, json?: boolean): Promise<void> {
  const enabled = await (wanted === undefined ? getSendsEnabled(connection) : setSendsEnabled(connection, wanted));
  if (json) printJson({ sendsEnabled: enabled });
  else print(`Sending of sessions from watch to phone is ${enabled ? 'ENABLED' : 'DISABLED'}`);
  if (wanted === undefined || wanted === enabled) return;
  throw new PebbleError('The watch did not make the change.', {
    hint: 'Its firmware can hold sending off, as during an update. Try again later.',
  });
}

export function dataLogging(action: Action, file: string | undefined, flags: DataLoggingFlags): Promise<void> {
  if (file !== undefined && action !== 'download') throw new UsageError(`\`data-logging ${action}\` takes no file.`);
  if (file === '-') {
    throw new UsageError('A download goes to a file.', {
      hint: 'The watch deletes what it has sent, so it must be on disk first.',
    });
  }
  return withWatch(flags, (session, interrupted) => {
    if (action === 'list') return list(session.connection, flags.json);
    if (action === 'download') return download(session, file, flags, interrupted);
    return showSends(
      session.connection,
      action === 'get-sends-enabled' ? undefined : action === 'enable-sends',
      flags.json,
    );
  });
}
