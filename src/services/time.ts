import type { Connection } from '../connection/connection.js';
import { TIME } from '../protocol/system.js';

export interface TimeZone {
  /** East of UTC. */
  offsetMinutes: number;
  name: string;
}

/** The watch's clock, in Unix seconds. */
export async function getTime(connection: Connection): Promise<number> {
  const hint = connection.hasPhone ? "A phone's Pebble app does not pass this answer on." : undefined;
  const step = { waitingFor: 'the watch to tell its time', seconds: 5, hint };
  return (await connection.request(TIME, { kind: 'get' }, step)).time;
}

/** This computer's offset at that moment. */
export function localZone(unixSeconds: number): TimeZone {
  return zoneAt(0 - Math.round(new Date(unixSeconds * 1000).getTimezoneOffset()));
}

/** A fixed offset, under a name that makes the firmware apply no rules of its own. */
export function zoneAt(offsetMinutes: number): TimeZone {
  return { offsetMinutes, name: `UTC${offsetMinutes < 0 ? '-' : '+'}${Math.trunc(Math.abs(offsetMinutes) / 60)}` };
}

/** There is no reply, and a watch on manual time ignores this: `getTime` tells whether it took. */
export function setTime(connection: Connection, unixSeconds: number, zone = localZone(unixSeconds)): void {
  const time = Math.floor(unixSeconds);
  connection.send(TIME, { kind: 'set', time, offsetMinutes: zone.offsetMinutes, zone: zone.name });
}
