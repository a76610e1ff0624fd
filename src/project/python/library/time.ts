import { buildTime, formatTime } from '../../script/clock.js';
import { asText, native, PyObject, type Value } from '../values.js';
import type { Host } from './host.js';

const UTC = new PyObject('timezone');
const FIELDS = Object.entries({ year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S' });

/** A `datetime`, `date` or `struct_time`. */
class Moment extends PyObject {
  constructor(time: Date, inUtc: boolean, isDate = false) {
    const format = (pattern: Value | undefined) => formatTime(asText(pattern), time, inUtc);
    super('datetime', {
      ...Object.fromEntries(FIELDS.map(([name, pattern]) => [name, BigInt(format(pattern))])),
      strftime: native('format', format),
      isoformat: native('', () => format(isDate ? '%F' : '%FT%T')),
      date: native('', () => new Moment(time, inUtc, true)),
      timestamp: native('', () => time.getTime() / 1000),
      __str__: () => format(isDate ? '%F' : '%F %T'),
    });
  }
}

export function timeModule({ session }: Host): PyObject {
  const now = (inUtc: boolean) => new Moment(buildTime(session.workspace), inUtc);
  return new PyObject('time', {
    time: native('', () => buildTime(session.workspace).getTime() / 1000),
    gmtime: native('', () => now(true)),
    localtime: native('', () => now(false)),
    strftime: native('format t', (format = null, time) =>
      (time instanceof Moment ? time : now(false)).special('strftime', format),
    ),
  });
}

export function datetimeModule({ session }: Host): PyObject {
  const now = (inUtc: boolean, isDate = false) => new Moment(buildTime(session.workspace), inUtc, isDate);
  return new PyObject('datetime', {
    UTC,
    timezone: new PyObject('datetime.timezone', { utc: UTC }),
    date: new PyObject('datetime.date', { today: native('', () => now(false, true)) }),
    datetime: new PyObject('datetime.datetime', {
      now: native('tz', (zone) => now(zone === UTC)),
      today: native('', () => now(false)),
      utcnow: native('', () => now(true)),
    }),
  });
}
