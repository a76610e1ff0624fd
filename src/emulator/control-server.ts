import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { messageOf, PebbleError, type Problem } from '../errors.js';
import { CONTROL_PATH, type ControlActions, type ControlReply, type ControlStream } from './control-channel.js';
import type { EmulatorRecord } from './record.js';

/** Sends lines until `closed` resolves. */
type Stream = (send: (line: string) => void, closed: Promise<unknown>) => Promise<void>;

export type ControlHandlers = {
  [Action in keyof ControlActions]: (
    ...args: Parameters<ControlActions[Action]>
  ) => ReturnType<ControlActions[Action]> | Promise<ReturnType<ControlActions[Action]>>;
};

export function replyFor(error: unknown): { problem: Problem } {
  if (!(error instanceof PebbleError)) return { problem: { message: `The emulator failed: ${messageOf(error)}` } };
  return { problem: { message: error.message, hint: error.hint, where: error.where } };
}

async function answer(action: (argument: never) => unknown, request: IncomingMessage): Promise<ControlReply> {
  try {
    const [argument] = (await json(request)) as unknown[];
    return { value: await action((argument ?? undefined) as never) };
  } catch (error) {
    return replyFor(error);
  }
}

async function stream(source: Stream, response: ServerResponse): Promise<void> {
  response.flushHeaders();
  const closed = new Promise((resolve) => response.once('close', resolve));
  // A reader that has fallen behind misses lines.
  const send = (line: string): void => void (response.writableNeedDrain || response.write(`${line}\n`));
  await source(send, closed).catch((error) => send(messageOf(error)));
  response.end();
}

/** The background process's end of control-channel.ts. */
export function controlServer(
  { token, marker }: Pick<EmulatorRecord, 'token' | 'marker'>,
  actions: ControlHandlers,
  streams: Record<ControlStream, Stream>,
): RequestListener {
  return async (request, response) => {
    const name = request.url?.slice(CONTROL_PATH.length) ?? '';
    const isKnown = Object.hasOwn(actions, name) || Object.hasOwn(streams, name);
    if (!isKnown || request.headers.authorization !== `Bearer ${token}`) {
      response.writeHead(426).end('This is the developer connection of a Pebble emulator, which is a WebSocket.\n');
      return;
    }
    response.setHeader('x-emulator', marker);
    if (name in streams) await stream(streams[name as ControlStream], response);
    else response.end(JSON.stringify(await answer(actions[name as keyof ControlActions], request)));
  };
}
