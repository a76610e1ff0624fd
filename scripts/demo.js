// The main job from start to end, in demo/: make a project, build it, run it on the built-in watch and picture it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PEBBLE = fileURLToPath(new URL('../bin/pebble.js', import.meta.url));
const LAST_LOG_LINE = 'The watch says';
const LOG_LIMIT_MS = 60_000;

const folder = fileURLToPath(new URL('../demo', import.meta.url));
const project = join(folder, 'hello');
// The demo keeps its emulator apart from any that is in use.
const env = { ...process.env, PEBBLE_HOME: join(folder, 'home') };
const emulator = ['--emulator', 'basalt', '--engine', 'builtin'];

function announce(args) {
  console.log(`\n$ pebble ${args.join(' ')}`);
  return [PEBBLE, ...args];
}

function pebble(cwd, ...args) {
  return spawnSync(process.execPath, announce(args), { cwd, env, stdio: 'inherit' }).status === 0;
}

/** `install --logs` goes on until it is stopped, so this stops it once the app and its phone script have talked. */
async function installAndReadLogs() {
  const options = { cwd: project, env, stdio: ['ignore', 'pipe', 'inherit'], timeout: LOG_LIMIT_MS };
  const install = spawn(process.execPath, announce(['install', ...emulator, '--logs']), options);
  let seen = '';
  install.stdout.on('data', (text) => {
    process.stdout.write(text);
    seen += text;
    if (seen.includes(LAST_LOG_LINE) && seen.includes('succeeded') && !install.killed) install.kill('SIGINT');
  });
  await once(install, 'close');
  return seen.includes(LAST_LOG_LINE);
}

mkdirSync(folder, { recursive: true });
const built =
  (existsSync(project) || pebble(folder, 'new-project', '--javascript', 'hello')) && pebble(project, 'build');
const shown =
  built &&
  (await installAndReadLogs()) &&
  pebble(folder, 'screenshot', ...emulator, '--no-open', join(folder, 'hello.png'));
if (built) pebble(folder, 'kill');
process.exitCode = shown ? 0 : 1;
