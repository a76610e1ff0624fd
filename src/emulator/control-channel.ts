// How a command reaches a background process: POST /control/ACTION on its phone's port, with the state file's token.
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { PebbleError, type Problem } from '../errors.js';
import { LOOPBACK } from '../system/listen.js';
import type { EmulatorRecord } from './record.js';

export const CONTROL_PATH = '/control/';

export interface EmulatorStatus {
  state: 'starting' | 'running';
  firmware?: string;
  /** The app in front, if it was installed through this phone. */
  app?: string;
  /** What the watch shows, if the user has set it: YYYY-MM-DD HH:MM:SS. */
  time?: string;
  bluetoothOff?: boolean;
  /** gdb is attached, and may have stopped the firmware. */
  debugging?: boolean;
  controlPage?: string;
  vncPort?: number;
}

/** Each action takes one JSON value and gives one. */
export interface ControlActions {
  status(): EmulatorStatus;
  /** Answers once the watch has booted. */
  ready(): EmulatorStatus;
  stop(): void;
  controlPage(port?: number): string;
  locate(base64: string): number | undefined;
}

/** These go on for as long as the caller stays connected, a line of text at a time. */
export type ControlStream = 'console' | 'debugger';

export type ControlReply = { value: unknown } | { problem: Problem };

/** Rejects with a plain Error when whatever has the port is not this emulator, or is silent. */
export function openControl(
  record: EmulatorRecord,
  action: keyof ControlActions | ControlStream,
  argument: unknown,
  signal?: AbortSignal,
): Promise<IncomingMessage> {
  const headers = { authorization: `Bearer ${record.token}` };
  const options = { host: LOOPBACK, port: record.port, path: CONTROL_PATH + action, method: 'POST', agent: false };
  return new Promise((resolve, reject) => {
    request({ ...options, headers, signal }, (response) => {
      if (response.headers['x-emulator'] === record.marker) resolve(response);
      else response.destroy(new Error('another program has its port')).on('error', reject);
    })
      .on('error', reject)
      .end(JSON.stringify([argument]));
  });
}

export function valueIn(reply: ControlReply): unknown {
  if ('problem' in reply) throw new PebbleError(reply.problem.message, reply.problem);
  return reply.value;
}

export async function askEmulator<Action extends keyof ControlActions>(
  record: EmulatorRecord,
  limitMs: number,
  action: Action,
  ...[argument]: Parameters<ControlActions[Action]>
): Promise<ReturnType<ControlActions[Action]>> {
  const response = await openControl(record, action, argument, AbortSignal.timeout(limitMs));
  return valueIn((await json(response)) as ControlReply) as ReturnType<ControlActions[Action]>;
}
