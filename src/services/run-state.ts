import type { Connection } from '../connection/connection.js';
import { RUN_STATE } from '../protocol/apps.js';

/** The UUID of the app in front. */
export async function getRunningApp(connection: Connection): Promise<string> {
  const step = { waitingFor: 'the watch to say which app is running', seconds: 10 };
  return (await connection.request(RUN_STATE, { kind: 'get' }, step, ({ kind }) => kind === 'started')).app;
}

export function startApp(connection: Connection, app: string): void {
  connection.send(RUN_STATE, { kind: 'start', app });
}

export function stopApp(connection: Connection, app: string): void {
  connection.send(RUN_STATE, { kind: 'stop', app });
}
