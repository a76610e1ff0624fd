import { UsageError } from '../errors.js';
import { localZone, type TimeZone, zoneAt } from '../services/time.js';

const DATE = String.raw`(?<year>\d{4})-(?<month>\d\d?)-(?<day>\d\d?)`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.\d+)?)?`;
const ZONE = String.raw`(?<zone>Z|[-+](?:0\d|1[0-4]):?[0-5]\d)`;
const MOMENT = new RegExp(`^(?:${DATE}(?:[T ]|$))?(?:${CLOCK} ?${ZONE}?)?$`, 'i');
/** The watch counts seconds in a signed 32-bit number. */
const LAST_SECOND = 2 ** 31 - 1;

export interface WatchTime {
  /** Unix seconds. */
  time: number;
  zone: TimeZone;
}

function localTime(date: Date): WatchTime {
  const time = Math.round(date.getTime() / 1000);
  return { time, zone: localZone(time) };
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([-+])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function parseMoment(text: string, utc: boolean, now: Date): WatchTime | undefined {
  const fields = MOMENT.exec(text)?.groups;
  if (!fields || text === '') return undefined;
  const fixedOffset = fields.zone ? offsetOf(fields.zone) : utc ? 0 : undefined;
  const today = new Date(now.getTime() + (fixedOffset ?? -now.getTimezoneOffset()) * 60_000).toISOString().slice(0, 10);
  const two = (name: string): string => (fields[name] ?? '0').padStart(2, '0');
  const date = fields.year ? `${fields.year}-${two('month')}-${two('day')}` : today;
  const face = `${date}T${two('hour')}:${two('minute')}:${two('second')}`;
  // Date would take 30 February for a day in March.
  if (!new Date(`${face}Z`).toJSON()?.startsWith(face)) return undefined;
  if (fixedOffset === undefined) return localTime(new Date(face));
  return { time: Date.parse(`${face}Z`) / 1000 - fixedOffset * 60, zone: zoneAt(fixedOffset) };
}

/** Reads a time as the user gives it. One without a zone is local, unless `utc` is set. */
export function parseWatchTime(typed: string, utc = false, now: Date = new Date()): WatchTime {
  const text = typed.trim();
  const instant = text === 'now' ? now : /^\d+$/.test(text) ? new Date(Number(text) * 1000) : undefined;
  const moment = instant ? { ...localTime(instant), ...(utc && { zone: zoneAt(0) }) } : parseMoment(text, utc, now);
  if (!moment) {
    throw new UsageError(`"${typed}" is not a time.`, {
      hint: 'Write 07:30, 07:30:15, 2027-03-14, "2027-03-14 07:30", 2027-03-14T07:30+01:00, Unix seconds, or now.',
    });
  }
  if (moment.time >= 0 && moment.time <= LAST_SECOND) return moment;
  throw new UsageError(`The watch cannot show "${typed}".`, { hint: 'Its clock runs from 1970 to January 2038.' });
}

/** A time as the watch shows it: YYYY-MM-DD HH:MM:SS. */
export function faceOf({ time, zone }: WatchTime): string {
  return new Date((time + zone.offsetMinutes * 60) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}
