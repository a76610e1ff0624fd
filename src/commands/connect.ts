import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '../connection/connection.js';
import { ConnectionError, TimeoutError } from '../connection/errors.js';
import { connect } from '../connection/open.js';
import type { Target } from '../connection/target.js';
import type { Emulator } from '../emulator/launcher.js';
import { getTime } from '../services/time.js';
import { getWatchInfo, type WatchInfo } from '../services/watch-info.js';
import { printNote } from '../ui/output.js';
import { type ConnectionChoice, type ConnectionFlags, chooseConnection } from './connection-choice.js';
import { interruption } from './interruption.js';

export type { ConnectionFlags };

const RECONNECT_SECONDS = 600;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;

interface Link {
  connection: Connection;
  watch: WatchInfo;
  emulator?: Emulator;
}

async function link(target: Target, flags: ConnectionFlags, emulator?: Emulator): Promise<Link> {
  const { verbose = 0 } = flags;
  const connection = await connect(target, { timeoutSeconds: flags.timeout });
  try {
    if (verbose > 0) printNote(`Connected to ${connection.peer}.`);
    if (verbose > 1) (await import('../ui/packet-trace.js')).tracePackets(connection, verbose);
    const watch = await getWatchInfo(connection);
    if (verbose > 0) printNote(`The watch is ${watch.platform?.name ?? 'unknown'}, on firmware ${watch.firmware}.`);
    return { connection, watch, emulator };
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** Firmware can freeze in QEMU, while QEMU and the phone in front of it run on. */
async function linkToEmulator(platform: string | undefined, flags: ConnectionFlags, revives = false): Promise<Link> {
  const { reachEmulator, restartEmulator } = await import('../emulator/launcher.js');
  const { engine, sdk, vnc } = flags;
  const emulator = await reachEmulator({ platform, engine, sdk, vnc, note: printNote });
  const peer = `the ${emulator.platform} emulator`;
  try {
    return await link({ phone: emulator.url, peer }, flags, emulator);
  } catch (error) {
    if (!(error instanceof TimeoutError)) throw error;
    const { statusOf } = await import('../emulator/running.js');
    const silence = `The watch of ${peer} does not answer.`;
    if ((await statusOf(emulator.record))?.debugging) {
      throw new ConnectionError(silence, { hint: 'gdb is attached to it. Type `continue` there.' });
    }
    if (!revives) {
      throw new ConnectionError(silence, {
        hint: 'It seems to have frozen. `pebble install` restarts it, and `pebble kill` stops it. Its apps and data stay.',
      });
    }
    printNote(`${silence} Restarting it.`);
    await restartEmulator(emulator);
    return linkToEmulator(emulator.platform, flags);
  }
}

/** With --pypkjs, a phone in this process stands between the command and QEMU, for as long as the command runs. */
async function linkToTarget(target: Target, flags: ConnectionFlags): Promise<Link> {
  if (!flags.pypkjs) return link(target, flags);
  const { interposePhone } = await import('../emulator/interposed-phone.js');
  const qemu = await connect(target, { timeoutSeconds: flags.timeout });
  try {
    const linked = await link({ phone: await interposePhone(qemu), peer: qemu.peer }, flags);
    void linked.connection.closed.then(() => qemu.close());
    return linked;
  } catch (error) {
    await qemu.close();
    throw error;
  }
}

/** A command's way to its watch. After `reconnect`, its fields are those of the new connection. */
export class WatchSession implements Link {
  connection: Connection;
  watch: WatchInfo;
  /** Set when the watch is one of our emulators. */
  emulator?: Emulator;

  private constructor(
    readonly choice: ConnectionChoice,
    private readonly flags: ConnectionFlags,
    first: Link,
  ) {
    this.connection = first.connection;
    this.watch = first.watch;
    this.emulator = first.emulator;
  }

  static async open(flags: ConnectionFlags, choice = chooseConnection(flags), revives = false): Promise<WatchSession> {
    const first = await ('emulator' in choice
      ? linkToEmulator(choice.emulator, flags, revives)
      : linkToTarget(choice, flags));
    return new WatchSession(choice, flags, first);
  }

  get isEmulated(): boolean {
    return 'emulator' in this.choice || 'qemu' in this.choice;
  }

  /** Keeps trying until the watch is back, `signal` aborts, or the time is up. */
  async reconnect(signal?: AbortSignal, seconds = this.flags.timeout ?? RECONNECT_SECONDS): Promise<void> {
    await this.connection.close();
    const deadline = Date.now() + seconds * 1000;
    for (let pause = FIRST_RETRY_MS; ; pause = Math.min(2 * pause, LONGEST_RETRY_MS)) {
      await sleep(pause, undefined, { signal });
      try {
        Object.assign(this, await this.linkAgain());
        return;
      } catch (error) {
        if (!(error instanceof ConnectionError) || Date.now() >= deadline) throw error;
      }
    }
  }

  /** The watch's time in Unix seconds, or this computer's where a phone would not pass the answer on. */
  async now(): Promise<number> {
    return this.isEmulated || !this.connection.hasPhone ? getTime(this.connection) : Math.floor(Date.now() / 1000);
  }

  private async linkAgain(): Promise<Link> {
    if (!('emulator' in this.choice)) return linkToTarget(this.choice, this.flags);
    const platform = this.emulator?.platform;
    const { runningEmulators } = await import('../emulator/running.js');
    // One that the user has stopped stays stopped, until another command starts it.
    if (!(await runningEmulators()).some(({ plan }) => plan.platform === platform)) {
      throw new ConnectionError(`The ${platform} emulator has stopped.`, {
        hint: `Start it with --emulator ${platform}.`,
      });
    }
    return linkToEmulator(platform, { ...this.flags, engine: undefined, sdk: undefined, vnc: undefined });
  }
}

export interface WatchWorkOptions {
  /** The command goes on until Ctrl-C, which is then no failure. */
  runsUntilStopped?: boolean;
  /** For a command that has already looked at what the flags choose. */
  choice?: ConnectionChoice;
  /** Restarts an emulator that has frozen. For a command that does not care what the watch was doing. */
  revives?: boolean;
}

/** Connects as the flags say, does the work, and closes the connection however that ends. */
export async function withWatch(
  flags: ConnectionFlags,
  work: (session: WatchSession, interrupted: AbortSignal) => Promise<void>,
  { runsUntilStopped, choice, revives }: WatchWorkOptions = {},
): Promise<void> {
  const signal = interruption(runsUntilStopped);
  let session: WatchSession | undefined;
  try {
    session = await WatchSession.open(flags, choice, revives);
    signal.throwIfAborted();
    await work(session, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await session?.connection.close();
  }
}
