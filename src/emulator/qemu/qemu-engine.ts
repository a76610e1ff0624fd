import { createServer, type Socket } from 'node:net';
import { PebbleError } from '../../errors.js';
import { platformNamed } from '../../platforms.js';
import { hasDisplay } from '../../system/desktop.js';
import { listen } from '../../system/listen.js';
import type { Engine, EngineContext } from '../engine.js';
import { bootSeconds, type QemuPlan } from '../plan.js';
import { qemuArguments } from './arguments.js';
import { BootTracker } from './boot-tracker.js';
import { ConsoleDecoder } from './console.js';
import { qemuDebugger } from './debugger.js';
import { prepareFlash } from './flash.js';
import { Monitor } from './monitor.js';
import { QemuProcess, qemuMajorVersion } from './qemu-process.js';
import { followQemuScreen } from './screen.js';

const WIPE_HINT = 'Run `pebble wipe` to reset its storage, or use --engine builtin.';
const NO_WINDOW = /\b(SDL|GTK|display|X11|audio)\b/i;

interface SerialPort {
  port: number;
  connected: Promise<Socket>;
  close(): void;
}

/** Listens for QEMU's one connection. */
async function openSerialPort(): Promise<SerialPort> {
  const server = createServer({ noDelay: true });
  const close = (): void => void server.close();
  const connected = new Promise<Socket>((resolve) => {
    // A broken connection means that QEMU has gone, and its exit says more.
    server.once('connection', (socket) => resolve(socket.on('error', () => {})));
  }).finally(close);
  return { port: await listen(server, 0), connected, close };
}

/** Follows the console. `ready` resolves at the end of the first boot, and `looping` if boots keep coming. */
function followBoots(
  serial: SerialPort,
  context: EngineContext,
): { ready: Promise<void>; looping: Promise<PebbleError> } {
  const [decoder, tracker] = [new ConsoleDecoder(), new BootTracker()];
  const news = new EventTarget();
  const first = (type: string): Promise<void> => new Promise((resolve) => news.addEventListener(type, () => resolve()));
  news.addEventListener('restarted', context.onRestart);
  void serial.connected.then((socket) => {
    socket.on('data', (bytes) => {
      for (const line of decoder.push(bytes)) {
        context.onConsole?.(line);
        const type = tracker.read(line);
        if (type) news.dispatchEvent(new Event(type));
      }
    });
  });
  const loop = new PebbleError('The firmware is in a reboot loop, so QEMU was stopped.', { hint: WIPE_HINT });
  return { ready: first('ready'), looping: first('looping').then(() => loop) };
}

async function awaitBoot(booted: Promise<unknown>, failed: Promise<PebbleError>): Promise<void> {
  const seconds = bootSeconds();
  const slow = new PebbleError(`The firmware did not finish booting within ${seconds} s.`, {
    hint: `${WIPE_HINT}\nOn a slow computer, allow more time: pebble config boot-timeout ${seconds * 3}`,
  });
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<PebbleError>((resolve) => {
    timer = setTimeout(resolve, seconds * 1000, slow);
  });
  const failure = await Promise.race([booted.then(() => undefined), failed, late]);
  clearTimeout(timer);
  if (failure) throw failure;
}

async function vncPortOf(monitor: Monitor): Promise<number> {
  return Number((await monitor.execute<{ service: string }>('query-vnc')).service);
}

async function boot(plan: QemuPlan, context: EngineContext, qemuMajor: number, window: boolean): Promise<Engine> {
  const { dataFolder, marker } = context;
  const [control, serialConsole] = await Promise.all([openSerialPort(), openSerialPort()]);
  const args = qemuArguments(plan, {
    qemuMajor,
    controlPort: control.port,
    consolePort: serialConsole.port,
    window,
    marker,
  });
  const qemu = new QemuProcess(plan, args, dataFolder, (line) => context.onConsole?.(line));
  if (qemu.child.pid) context.onProcess?.(qemu.child.pid);
  const monitor = new Monitor(qemu.child.stdin, qemu.child.stdout);
  const { ready, looping } = followBoots(serialConsole, context);
  const failed = Promise.race([qemu.ended, looping]);

  let stopped = false;
  const stop = (): Promise<void> => {
    stopped = true;
    control.close();
    serialConsole.close();
    return qemu.stop();
  };
  try {
    await awaitBoot(Promise.all([ready, control.connected]), failed);
    const vncPort = plan.vnc ? await vncPortOf(monitor) : undefined;
    void failed.then((error) => stopped || context.onFailure(error));
    return {
      link: await control.connected,
      followScreen: (show) => followQemuScreen(monitor, dataFolder, platformNamed(plan.platform), show),
      debugger: qemuDebugger(monitor, dataFolder),
      vncPort,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Boots an official SDK's firmware, in a window where one can be had. */
export async function startQemu(plan: QemuPlan, context: EngineContext): Promise<Engine> {
  const asking = qemuMajorVersion(plan);
  prepareFlash(plan, context.dataFolder);
  const qemuMajor = await asking;
  const window = !plan.vnc && hasDisplay();
  try {
    return await boot(plan, context, qemuMajor, window);
  } catch (error) {
    if (!(window && error instanceof PebbleError && NO_WINDOW.test(error.message))) throw error;
    return boot(plan, context, qemuMajor, false);
  }
}
