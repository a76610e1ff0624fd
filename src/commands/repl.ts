import { createInterface } from 'node:readline';
import { type REPLServer, start } from 'node:repl';
import { PassThrough } from 'node:stream';
import * as library from '../index.js';
import { printNote } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';

/** Node's prompt reads on during an `await`, and ends with its input. A script needs each line finished first. */
async function feedLineByLine(server: REPLServer, input: PassThrough): Promise<void> {
  let isOver = false;
  let finished = () => {};
  server.displayPrompt = () => finished();
  server.once('exit', () => {
    isOver = true;
    finished();
  });
  for await (const line of createInterface({ input: process.stdin })) {
    await new Promise<void>((resolve) => {
      finished = resolve;
      input.write(`${line}\n`);
    });
    if (isOver) break;
  }
  input.end();
}

export function repl(flags: ConnectionFlags): Promise<void> {
  return withWatch(flags, async ({ connection, watch }, interrupted) => {
    const script = process.stdin.isTTY ? undefined : new PassThrough();
    if (!script) {
      printNote(
        "`pebble` is the connection and `watch` describes the watch. `protocol` and the library's services are in scope.",
      );
      printNote('For example: await ping(pebble)');
    }
    const server = start({
      prompt: script ? '' : 'pebble> ',
      input: script ?? process.stdin,
      output: process.stdout,
      terminal: !script,
      useGlobal: true,
      ignoreUndefined: true,
    });
    Object.assign(server.context, library, { pebble: connection, connection, watch });
    const exited = new Promise((resolve) => server.once('exit', resolve));
    interrupted.addEventListener('abort', () => server.close());
    const stopReporting = connection.on('closed', (reason) => printNote(`Lost ${connection.peer}: ${reason}.`));
    await Promise.all([exited, script && feedLineByLine(server, script)]);
    stopReporting();
  });
}
