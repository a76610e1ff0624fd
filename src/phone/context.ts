import type { EventEmitter } from 'node:events';
import type { Connection } from '../connection/connection.js';
import { messageOf, PebbleError } from '../errors.js';
import type { ToQemu } from '../protocol/qemu.js';
import type { WatchInfo } from '../services/watch-info.js';
import type { Position } from './guest/contract.js';
import type { NetworkPolicy } from './network.js';
import type { PhoneData } from './phone-data.js';
import type { WatchClock } from './watch-clock.js';

/** Starts the phone's own lines in the log, to tell them from the app's. */
export const REMARK_PREFIX = '[phone] ';
/** Starts the line that tells one tool why its request failed. */
export const REFUSAL_PREFIX = `${REMARK_PREFIX}Error: `;

export interface PhoneEvents {
  /** A line of an app's JavaScript, or a remark of the phone's. */
  log: [text: string];
  position: [Position];
  /** Something was sent to an emulated watch's sensors. */
  sensor: [ToQemu];
  timeSet: [];
}

/** What the parts of a phone share. */
export interface PhoneContext {
  connection: Connection;
  watch: WatchInfo;
  data: PhoneData;
  clock: WatchClock;
  network: NetworkPolicy;
  events: EventEmitter<PhoneEvents>;
  remark(text: string): void;
}

/** An error with its hint, as one line for the log. */
export function inOneLine(error: unknown): string {
  const hint = error instanceof PebbleError && error.hint ? ` ${error.hint}` : '';
  return (messageOf(error) + hint).replace(/\s*\n\s*/g, ' ');
}
