import type { Connection } from '../../connection/connection.js';
import { faceOf, parseWatchTime, type WatchTime } from '../../emulator/time-input.js';
import { PebbleError } from '../../errors.js';
import { getTime, setTime } from '../../services/time.js';
import { print } from '../../ui/output.js';
import type { ConnectionFlags } from '../connection-choice.js';
import { askPhone, withEmulator } from './link.js';

/** The watch's clock goes on while its answer is awaited. */
const TOLERANCE_SECONDS = 10;

/** Sets an emulated watch's clock and reads it back, since firmware ignores a time that it does not like. */
export async function setWatchTime(connection: Connection, wanted: WatchTime): Promise<void> {
  setTime(connection, wanted.time, wanted.zone);
  const time = await getTime(connection);
  if (Math.abs(time - wanted.time) <= TOLERANCE_SECONDS) return;
  throw new PebbleError(
    `The watch did not take the time: it says ${faceOf({ ...wanted, time })}, not ${faceOf(wanted)}.`,
    {
      hint: 'In its Settings, the time must be automatic. Some firmware takes only certain years.',
    },
  );
}

export function setClock(typed: string, flags: ConnectionFlags & { utc?: boolean }): Promise<void> {
  // Once to refuse a mistake before anything is started, and again because "now" moves on while a watch boots.
  parseWatchTime(typed, flags.utc);
  return withEmulator(flags, async (connection) => {
    const wanted = parseWatchTime(typed, flags.utc);
    await setWatchTime(connection, wanted);
    print(`The watch's time is ${faceOf(wanted)}.`);
  });
}

export function setLocation(latitude: number, longitude: number, flags: ConnectionFlags): Promise<void> {
  return withEmulator(flags, async (connection) => {
    const json = JSON.stringify({ latitude, longitude });
    await askPhone(connection, { kind: 'location', json }, 'locationResult');
  });
}
