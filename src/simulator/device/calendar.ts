export const SECONDS_PER_DAY = 86_400;

/** The fields of C's `struct tm`. The year counts from 1900 and the month from 0. */
export interface CalendarTime {
  second: number;
  minute: number;
  hour: number;
  day: number;
  month: number;
  year: number;
  weekday: number;
  yearDay: number;
  isDst: number;
  utcOffset: number;
  zone: string;
}

/** A zone as the phone gives it: the offset now in force, in seconds, and a region such as "Europe/Paris". */
export interface TimeZone {
  offset: number;
  region: string;
}

export const UTC: TimeZone = { offset: 0, region: 'UTC' };

const regionFormats = new Map<string, Intl.DateTimeFormat | undefined>();

function formatFor(region: string): Intl.DateTimeFormat | undefined {
  if (!region.includes('/')) return undefined;
  if (!regionFormats.has(region)) {
    try {
      const options = {
        timeZone: region,
        timeZoneName: 'short',
        hourCycle: 'h23',
        hour: 'numeric',
        minute: 'numeric',
        day: 'numeric',
      } as const;
      regionFormats.set(region, new Intl.DateTimeFormat('en-US', options));
    } catch {
      regionFormats.set(region, undefined);
    }
  }
  return regionFormats.get(region);
}

export function isKnownRegion(zone: TimeZone): boolean {
  return formatFor(zone.region) !== undefined;
}

function regionAt(format: Intl.DateTimeFormat, utc: number): { offset: number; abbreviation: string } {
  const date = new Date(1000 * utc);
  const parts = Object.fromEntries(format.formatToParts(date).map(({ type, value }) => [type, value]));
  const minutes = 60 * (Number(parts.hour) - date.getUTCHours()) + Number(parts.minute) - date.getUTCMinutes();
  const wrapsDay = Number(parts.day) !== date.getUTCDate();
  const offset = 60 * (wrapsDay ? minutes - Math.sign(minutes) * 24 * 60 : minutes);
  return { offset, abbreviation: (parts.timeZoneName ?? '').replace(/^GMT(?=[-+])/, '').slice(0, 5) };
}

type Rule = Pick<CalendarTime, 'utcOffset' | 'isDst' | 'zone'>;

/** Offsets change only on the quarter hour, and asking Intl is slow, so the last answer is kept. */
let lastRule: { key: string; rule: Rule } | undefined;

/** The watch follows a region's own rules when it knows the region, and else the bare offset. */
function ruleAt(zone: TimeZone, utc: number): Rule {
  const format = formatFor(zone.region);
  if (!format) return { utcOffset: zone.offset, isDst: 0, zone: zone === UTC ? 'UTC' : 'N/A' };
  const key = `${zone.region} ${Math.floor(utc / 900)}`;
  if (lastRule?.key !== key) {
    const { offset, abbreviation } = regionAt(format, utc);
    const standard = Math.min(...[0, 120, 240].map((days) => regionAt(format, utc + days * SECONDS_PER_DAY).offset));
    lastRule = { key, rule: { utcOffset: offset, isDst: Number(offset > standard), zone: abbreviation } };
  }
  return lastRule.rule;
}

export function toCalendar(utc: number, zone: TimeZone): CalendarTime {
  const rule = ruleAt(zone, utc);
  const date = new Date(1000 * (utc + rule.utcOffset));
  return {
    second: date.getUTCSeconds(),
    minute: date.getUTCMinutes(),
    hour: date.getUTCHours(),
    day: date.getUTCDate(),
    month: date.getUTCMonth(),
    year: date.getUTCFullYear() - 1900,
    weekday: date.getUTCDay(),
    yearDay: Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / (1000 * SECONDS_PER_DAY)),
    ...rule,
  };
}

/** Seconds since 1970, by the time's own offset. Fields out of range carry over. */
export function fromCalendar({ year, month, day, hour, minute, second, utcOffset }: CalendarTime): number {
  return Date.UTC(1900 + year, month, day, hour, minute, second) / 1000 - utcOffset;
}

export function startOfDay(utc: number, zone: TimeZone): number {
  return fromCalendar({ ...toCalendar(utc, zone), hour: 0, minute: 0, second: 0 });
}
