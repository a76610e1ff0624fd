import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { PebbleError } from '../../errors.js';

const REPLY_LIMIT_MS = 10_000;

interface Reply {
  id?: number;
  return?: unknown;
  error?: { desc?: string };
}

function replyIn(line: string): Reply | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Commands QEMU itself, in its JSON protocol (QMP), over its standard input and output. */
export class Monitor {
  private readonly waiting = new Map<number | undefined, (reply: Reply) => void>();
  private lastId = 0;

  constructor(
    private readonly input: Writable,
    output: Readable,
  ) {
    // A QEMU that has gone is reported by its exit.
    input.on('error', () => {});
    input.write('{"execute":"qmp_capabilities"}\n');
    createInterface(output).on('line', (line) => {
      const reply = replyIn(line);
      if (reply) this.waiting.get(reply.id)?.(reply);
    });
  }

  execute<Result>(command: string, args: object = {}): Promise<Result> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void => {
        clearTimeout(timer);
        this.waiting.delete(id);
        if (reply.error) reject(new PebbleError(`QEMU failed at "${command}": ${reply.error.desc}.`));
        else resolve(reply.return as Result);
      };
      const timer = setTimeout(settle, REPLY_LIMIT_MS, { error: { desc: 'it did not answer' } }).unref();
      this.waiting.set(id, settle);
      this.input.write(`${JSON.stringify({ execute: command, arguments: args, id })}\n`);
    });
  }

  /** A command of the monitor that people type at, for what QMP lacks. */
  type(line: string): Promise<string> {
    return this.execute('human-monitor-command', { 'command-line': line });
  }
}
