import { randomInt } from 'node:crypto';
import type { Connection, Unsubscribe } from '../connection/connection.js';
import { APP_LOGS, FLASH_LOGS, type LogRecord } from '../protocol/logs.js';
import { PHONE_VERSION } from '../protocol/system.js';

export type LogEntry = ({ source: 'watch'; app: string } & LogRecord) | { source: 'phone'; text: string };

/** The switch is the watch's own, and a reboot or another client turns it off without telling us. */
const RENEW_MS = 5000;

/** Turns the watch's app logs on and keeps them on, and passes them and the phone's to `onEntry`. */
export function followLogs(connection: Connection, onEntry: (entry: LogEntry) => void): Unsubscribe {
  const enable = () => connection.send(APP_LOGS, { enable: true });
  const renewal = setInterval(enable, RENEW_MS).unref();
  const subscriptions = [
    () => clearInterval(renewal),
    connection.on('closed', () => clearInterval(renewal)),
    connection.onPacket(APP_LOGS, ({ app, record }) => onEntry({ source: 'watch', app, ...record })),
    connection.onPacket(PHONE_VERSION, enable),
    connection.on('phone', (message) => {
      if (message.kind === 'appLog' || message.kind === 'serverLog') onEntry({ source: 'phone', text: message.text });
      if (message.kind === 'watchConnected' && message.present) enable();
    }),
  ];
  enable();
  return () => {
    for (const end of subscriptions) end();
  };
}

/** Sending logs costs the watch battery. This silences them for every client. */
export function disableLogs(connection: Connection): void {
  connection.send(APP_LOGS, { enable: false });
}

/**
 * Reads the log that the firmware keeps in flash. Generation 0 is since the last boot, 1 the boot before, and so on.
 * Gives the number of lines.
 */
export function dumpFlashLogs(
  connection: Connection,
  generation: number,
  onRecord: (record: LogRecord) => void,
): Promise<number> {
  const cookie = randomInt(2 ** 32);
  return connection.inbox(FLASH_LOGS).during(async (replies) => {
    connection.send(FLASH_LOGS, { kind: 'dump', generation, cookie });
    for (let count = 0; ; count++) {
      const step = { waitingFor: `line ${count + 1} of the watch's flash log`, seconds: 15 };
      const reply = await replies.next(step, (candidate) => candidate.cookie === cookie);
      if (reply.kind !== 'line') return count;
      onRecord(reply.record);
    }
  });
}
