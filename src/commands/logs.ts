import type { Connection, Unsubscribe } from '../connection/connection.js';
import { UsageError } from '../errors.js';
import { NIL_UUID } from '../protocol/fields.js';
import { disableLogs, dumpFlashLogs, followLogs } from '../services/logs.js';
import { LogPrinter } from '../ui/log-printer.js';
import { printNote } from '../ui/output.js';
import { sourcesOfProject } from './app-sources.js';
import { type ConnectionFlags, type WatchSession, withWatch } from './connect.js';
import { type ConnectionChoice, chooseConnection } from './connection-choice.js';
import { stayConnected } from './stay-connected.js';

export interface LogFlags extends ConnectionFlags {
  color?: boolean;
  json?: boolean;
  qemu_logs?: boolean;
}

/** Far more than a watch sends in an hour. A phone drops its watch when a client stops reading, so that comes last. */
const MAX_UNREAD_OUTPUT = 1024 * 1024;

/** Stops reading from the watch while whoever reads our output is behind, so that memory stays flat. */
function holdWhileOutputIsFull(connection: Connection): () => void {
  let isHeld = false;
  return () => {
    if (isHeld || process.stdout.writableLength < MAX_UNREAD_OUTPUT) return;
    isHeld = true;
    connection.pause();
    process.stdout.once('drain', () => {
      isHeld = false;
      connection.resume();
    });
  };
}

function attachConsole({ emulator }: WatchSession, printer: LogPrinter): Unsubscribe {
  if (!emulator) return () => {};
  const following = import('../emulator/launcher.js').then(({ followConsole }) =>
    followConsole(emulator, (text) => printer.print({ source: 'qemu', text })),
  );
  return () => void following.then((stop) => stop());
}

/** Turns logs on before it returns, and prints them across reconnections until `signal` aborts. */
export function printLogs(
  session: WatchSession,
  printer: LogPrinter,
  signal: AbortSignal,
  { app = true, console = false } = {},
): Promise<void> {
  return stayConnected(session, signal, (connection) => {
    const stops = console ? [attachConsole(session, printer)] : [];
    if (app) {
      const holdIfBehind = holdWhileOutputIsFull(connection);
      stops.push(
        followLogs(connection, (entry) => {
          printer.print(entry);
          holdIfBehind();
        }),
      );
      // Only a real watch has a battery to spare. Elsewhere, turning logs off would just silence other commands.
      if (!session.isEmulated) stops.push(() => disableLogs(connection));
    }
    const detach = () => {
      process.off('exit', detach);
      for (const stop of stops) stop();
    };
    // `pebble logs | head` ends that way.
    process.on('exit', detach);
    return detach;
  });
}

export function checkConsoleFlag({ qemu_logs }: LogFlags, choice: ConnectionChoice): void {
  if (!qemu_logs || 'emulator' in choice) return;
  throw new UsageError("Only --emulator can show the firmware's console live.", {
    hint: 'Any connection shows app logs, and a phone adds its JS logs. `pebble logs --flash` prints what the firmware has stored.',
  });
}

async function printFlashLogs({ connection }: WatchSession, generation: number, printer: LogPrinter): Promise<void> {
  let isHashed = false;
  const count = await dumpFlashLogs(connection, generation, (record) => {
    isHashed ||= record.text.startsWith('NL:');
    printer.print({ source: 'watch', app: NIL_UUID, ...record }, new Date(record.time * 1000));
  });
  if (isHashed)
    printNote(
      "In an NL: line the firmware stores a number for its text. That firmware's loghash dictionary has the texts.",
    );
  if (count === 0) printNote('The watch has no stored log of that boot.');
}

export async function logs(flags: LogFlags & { flash?: number }): Promise<void> {
  const choice = chooseConnection(flags);
  checkConsoleFlag(flags, choice);
  const { color, json, flash } = flags;
  const printer = new LogPrinter({ color, json });
  const work = async (session: WatchSession, signal: AbortSignal) => {
    if (flash !== undefined) return printFlashLogs(session, flash, printer);
    printer.sources = await sourcesOfProject(session.watch.platform);
    const flowing = printLogs(session, printer, signal, { console: flags.qemu_logs });
    const kinds = session.connection.hasPhone ? 'app and phone JS logs' : 'app logs (with no phone, JS does not run)';
    printNote(`Showing ${kinds} from ${session.connection.peer}. Ctrl-C stops.`);
    await flowing;
  };
  await withWatch(flags, work, { choice, runsUntilStopped: flash === undefined });
}
