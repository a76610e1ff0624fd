import { setTimeout as sleep } from 'node:timers/promises';
import { namedMotion, parseSamples } from '../../emulator/motion.js';
import { PebbleError, UsageError } from '../../errors.js';
import { BUTTON_MASKS, COMPASS_FULL_TURN, type ToQemu } from '../../protocol/qemu.js';
import { getWatchInfo } from '../../services/watch-info.js';
import { readText } from '../../system/text.js';
import type { ConnectionFlags } from '../connection-choice.js';
import { withEmulator } from './link.js';

type Message<Kind> = Extract<ToQemu, { kind: Kind }>;
type Button = keyof typeof BUTTON_MASKS;

interface ButtonFlags extends ConnectionFlags {
  duration: number;
  repeat: number;
  interval: number;
}

/** Screens at least this wide have a larger range of text sizes. */
const LARGE_SCREEN_WIDTH = 200;

export function send(flags: ConnectionFlags, ...messages: ToQemu[]): Promise<void> {
  return withEmulator(flags, (connection) => {
    for (const message of messages) connection.sendToQemu(message);
  });
}

export function accelerate(motion: string, file: string | undefined, flags: ConnectionFlags): Promise<void> {
  if ((motion === 'custom') !== (file !== undefined)) {
    throw new UsageError('A file of samples goes with the motion "custom".', { hint: 'pebble emu-accel custom FILE' });
  }
  const samples = file === undefined ? namedMotion(motion) : parseSamples(readText(file), file);
  return send(flags, { kind: 'accelerometer', samples });
}

export function tap(flags: ConnectionFlags & { direction: string }): Promise<void> {
  const axis = flags.direction[0] as 'x' | 'y' | 'z';
  return send(flags, { kind: 'tap', axis, direction: flags.direction.endsWith('+') ? 1 : -1 });
}

export function compass(
  flags: ConnectionFlags & { heading: number; uncalibrated?: true; calibrating?: true },
): Promise<void> {
  const degrees = ((flags.heading % 360) + 360) % 360;
  const calibration = flags.uncalibrated ? 'uncalibrated' : flags.calibrating ? 'calibrating' : 'calibrated';
  return send(flags, { kind: 'compass', heading: Math.ceil((degrees * COMPASS_FULL_TURN) / 360), calibration });
}

export function button(action: 'click' | 'push' | 'release', buttons: Button[], flags: ButtonFlags): Promise<void> {
  if (action === 'release') return send(flags, { kind: 'buttons', held: 0 });
  if (buttons.length === 0) throw new UsageError(`Name a button to ${action}: back, up, select or down.`);
  const held = buttons.reduce((mask, name) => mask | BUTTON_MASKS[name], 0);
  if (action === 'push') return send(flags, { kind: 'buttons', held });
  return withEmulator(flags, async (connection, signal) => {
    for (let click = 0; click < flags.repeat; click++) {
      if (click > 0) await sleep(flags.interval, undefined, { signal });
      connection.sendToQemu({ kind: 'buttons', held });
      // Ctrl-C must not leave it held.
      await sleep(flags.duration, undefined, { signal }).finally(() =>
        connection.sendToQemu({ kind: 'buttons', held: 0 }),
      );
    }
  });
}

export function contentSize(size: Message<'contentSize'>['size'], flags: ConnectionFlags): Promise<void> {
  return withEmulator(flags, async (connection) => {
    const {
      platform,
      firmware,
      firmwareVersion: [major, minor] = [Number.POSITIVE_INFINITY, 0],
    } = await getWatchInfo(connection);
    if (major < 4 || (major === 4 && minor < 2))
      throw new PebbleError(`Content sizes need firmware 4.2, and this is ${firmware}.`);
    if (platform && size === (platform.width >= LARGE_SCREEN_WIDTH ? 'small' : 'x-large')) {
      throw new PebbleError(`${platform.name} has no content size "${size}".`, {
        hint: 'Every watch has medium and large.',
      });
    }
    connection.sendToQemu({ kind: 'contentSize', size });
  });
}

/** Metrics without a value are left as they are. */
export function health(
  flags: ConnectionFlags,
  values: Partial<Record<Extract<Message<'health'>['metric'], string>, number>>,
): Promise<void> {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return send(flags, ...given.map(([metric, value]) => ({ kind: 'health', metric, value }) as Message<'health'>));
}
