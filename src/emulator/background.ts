// The background process's entry: one watch and its phone. Its first line of output tells the launcher how the start went.
import { BackgroundEmulator } from './background-emulator.js';
import type { ControlReply } from './control-channel.js';
import { replyFor } from './control-server.js';

function tellLauncher(reply: ControlReply): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(`${JSON.stringify(reply)}\n`, resolve));
}

// The launcher stops listening once the watch is up, or when the user interrupts it.
for (const output of [process.stdout, process.stderr]) output.on('error', () => {});

const emulator = new BackgroundEmulator(JSON.parse(process.argv[2] ?? ''));
process.on('uncaughtException', (error) => emulator.stop(error));
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => emulator.stop());

const started = emulator
  .start()
  .then((value) => ({ value }), replyFor)
  .then(tellLauncher);
await emulator.stopped;
await Promise.race([started, new Promise(setImmediate)]);
process.exit(0);
