import { cString } from '../../system/text.js';
import { type CalendarTime, fromCalendar, isKnownRegion, startOfDay, toCalendar, UTC } from '../device/calendar.js';
import type { Device } from '../device/device.js';
import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { type CType, i32, pointer, pointerTo, struct, u8, u16, u32 } from '../runtime/c-types.js';
import { formatTime, twelveHour } from './strftime.js';
import { bytesOfString } from './strings.js';

const ZONE_SIZE = 6;
const TODAY = 0;

const zoneName: CType<string> = {
  size: ZONE_SIZE,
  align: 1,
  take: () => '',
  read: (bytes, offset) => cString(bytes.subarray(offset, offset + ZONE_SIZE)),
  write: (bytes, offset, name) => void bytes.fill(0, offset, offset + ZONE_SIZE).write(name, offset, ZONE_SIZE - 1),
};

export const structTm: CType<CalendarTime> = struct({
  second: i32,
  minute: i32,
  hour: i32,
  day: i32,
  month: i32,
  year: i32,
  weekday: i32,
  yearDay: i32,
  isDst: i32,
  utcOffset: i32,
  zone: zoneName,
});

/** `localtime` and `gmtime` each return their own static struct. */
class StaticTimes {
  readonly local: number;
  readonly utc: number;

  constructor(app: App) {
    this.local = app.heap.lend(structTm.size, 'struct tm');
    this.utc = app.heap.lend(structTm.size, 'struct tm');
  }
}

/** Writes an optional out parameter, and gives the value back. */
export function output<T>(app: App, type: CType<T>, address: number, value: T): T {
  if (address !== 0) app.write(type, address, value);
  return value;
}

function staticTime(app: App, address: number, time: CalendarTime): number {
  app.write(structTm, address, time);
  return address;
}

/** The time as the status bar shows it. */
export function clockText(device: Device): string {
  const time = device.localTime();
  const minutes = formatTime('%M', time);
  return device.surroundings.is24Hour
    ? `${time.hour}:${minutes}`
    : `${twelveHour(time.hour)}:${minutes} ${formatTime('%p', time)}`;
}

function zoneText({ zone }: Device): string {
  if (isKnownRegion(zone)) return zone.region;
  const hours = Math.trunc(zone.offset / 3600);
  const hundredths = Math.floor((Math.abs(zone.offset) % 3600) / 36);
  return `UTC${hours < 0 ? '' : '+'}${hours}${hundredths ? `.${hundredths}` : ''}`;
}

/** The next time that the clock shows this, keeping the current second as the watch does. */
function nextOccurrence(device: Device, weekDay: number, hour: number, minute: number): number {
  const now = device.localTime();
  const passedToday = 60 * hour + minute <= 60 * now.hour + now.minute;
  const days = weekDay === TODAY ? Number(passedToday) : (weekDay - 1 - now.weekday + 7) % 7 || 7;
  return fromCalendar({ ...now, day: now.day + days, hour, minute });
}

function doubleBits(value: number): bigint {
  return new BigUint64Array(Float64Array.of(value).buffer)[0] as bigint;
}

function timeMs(secondsOf: (app: App) => number): ApiFunction {
  return fn([pointer, pointer], (seconds, milliseconds, app) => {
    output(app, i32, seconds, secondsOf(app));
    return output(app, u16, milliseconds, Math.floor(app.device.clock.utc % 1000));
  });
}

export const timeApi: Api = {
  time: fn([pointer], (result, app) => output(app, i32, result, app.device.time)),
  time_ms: timeMs(({ device }) => device.time),
  // What `time_ms` was in apps from early releases of SDK 3: its seconds are local.
  time_ms_deprecated: timeMs(({ device }) => device.time + device.zone.offset),
  time_start_of_today: fn([], ({ device }) => startOfDay(device.time, device.zone)),
  difftime: fn([i32, i32], (end, start) => doubleBits((end - start) | 0)),
  localtime: fn([pointerTo(i32)], (time, app) =>
    staticTime(app, app.use(StaticTimes).local, app.device.localTime(time)),
  ),
  gmtime: fn([pointerTo(i32)], (time, app) => staticTime(app, app.use(StaticTimes).utc, toCalendar(time, UTC))),
  mktime: fn([pointer], (address, app) => {
    const time = fromCalendar(app.read(structTm, address));
    if (!(time >= 0 && time < 2 ** 31)) return -1;
    app.write(structTm, address, toCalendar(time, UTC));
    return time;
  }),
  strftime: fn(
    [pointer, u32, bytesOfString, pointerTo(structTm)],
    (destination, capacity, format, time, { memory }) => {
      const result = Buffer.from(formatTime(format.toString('latin1'), time), 'latin1');
      memory.writeString(destination, result, capacity);
      return result.length < capacity ? result.length : 0;
    },
  ),
  clock_is_24h_style: fn([], ({ device }) => device.surroundings.is24Hour),
  clock_copy_time_string: fn([pointer, u8], (destination, capacity, { device, memory }) => {
    if (destination !== 0) memory.writeString(destination, clockText(device), capacity);
  }),
  // This watch takes the host's zone when it starts, so it always has one.
  clock_is_timezone_set: fn([], () => true),
  clock_get_timezone: fn([pointer, u32], (destination, capacity, { device, memory }) => {
    if (destination !== 0) memory.writeString(destination, zoneText(device), capacity);
  }),
  clock_to_timestamp: fn([u8, i32, i32], (day, hour, minute, { device }) => nextOccurrence(device, day, hour, minute)),
};
