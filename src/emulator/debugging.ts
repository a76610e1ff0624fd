import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { PebbleError } from '../errors.js';
import { askEmulator, openControl } from './control-channel.js';
import type { Emulator } from './launcher.js';
import { hearFrom } from './running.js';

const ANSWER_LIMIT_MS = 30_000;

/** Where the watch has loaded an app's or worker's binary, if it is running. */
export function loadAddressOf({ record }: Emulator, binary: Buffer): Promise<number | undefined> {
  return hearFrom(record, askEmulator(record, ANSWER_LIMIT_MS, 'locate', binary.toString('base64')));
}

/** Keeps QEMU's port for gdb open during `session`. It closes even if this process is killed. */
export async function withDebugPort<Result>(
  { record }: Emulator,
  session: (port: number) => Promise<Result>,
): Promise<Result> {
  const stream = await hearFrom(record, openControl(record, 'debugger', undefined));
  if (!stream) throw new PebbleError(`The ${record.plan.platform} emulator has stopped.`);
  try {
    const lines = createInterface(stream).on('error', () => {});
    const [answer] = await once(lines, 'line', { signal: AbortSignal.timeout(ANSWER_LIMIT_MS) }).catch(() => [
      'The emulator did not open a port for gdb.',
    ]);
    if (!/^\d+$/.test(answer)) throw new PebbleError(answer);
    return await session(Number(answer));
  } finally {
    stream.destroy();
  }
}
