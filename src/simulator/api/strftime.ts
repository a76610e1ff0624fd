import type { CalendarTime } from '../device/calendar.js';

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const COMPOSITES: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

export function twelveHour(hour: number): number {
  return hour % 12 || 12;
}

function daysIn(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

/** An ISO week belongs to the year that holds its Thursday. */
function isoWeek({ year, yearDay, weekday }: CalendarTime): { year: number; week: number } {
  let [weekYear, thursday] = [1900 + year, yearDay + 3 - ((weekday + 6) % 7)];
  if (thursday < 0) thursday += daysIn(--weekYear);
  else if (thursday >= daysIn(weekYear)) thursday -= daysIn(weekYear++);
  return { year: weekYear, week: Math.floor(thursday / 7) + 1 };
}

/** Each gives its value, its least width, and what pads it. */
const NUMBERS: Record<string, (time: CalendarTime) => [value: number, width: number, padding?: string]> = {
  C: ({ year }) => [Math.trunc((1900 + year) / 100), 2],
  d: ({ day }) => [day, 2],
  e: ({ day }) => [day, 2, ' '],
  g: (time) => [isoWeek(time).year % 100, 2],
  G: (time) => [isoWeek(time).year, 4],
  H: ({ hour }) => [hour, 2],
  I: ({ hour }) => [twelveHour(hour), 2],
  j: ({ yearDay }) => [yearDay + 1, 3],
  k: ({ hour }) => [hour, 2, ' '],
  l: ({ hour }) => [twelveHour(hour), 2, ' '],
  m: ({ month }) => [month + 1, 2],
  M: ({ minute }) => [minute, 2],
  S: ({ second }) => [second, 2],
  u: ({ weekday }) => [weekday || 7, 1],
  U: ({ yearDay, weekday }) => [Math.floor((yearDay + 7 - weekday) / 7), 2],
  V: (time) => [isoWeek(time).week, 2],
  w: ({ weekday }) => [weekday, 1],
  W: ({ yearDay, weekday }) => [Math.floor((yearDay + 7 - ((weekday + 6) % 7)) / 7), 2],
  y: ({ year }) => [(1900 + year) % 100, 2],
  Y: ({ year }) => [1900 + year, 4],
};

function offsetText({ utcOffset }: CalendarTime): string {
  const minutes = Math.floor(Math.abs(utcOffset) / 60);
  return (utcOffset <= -3600 ? '-' : '+') + String(100 * Math.floor(minutes / 60) + (minutes % 60)).padStart(4, '0');
}

const shortMonth = ({ month }: CalendarTime): string | undefined => MONTHS[month % 12]?.slice(0, 3);

const WORDS: Record<string, (time: CalendarTime) => string | undefined> = {
  a: ({ weekday }) => WEEKDAYS[weekday % 7]?.slice(0, 3),
  A: ({ weekday }) => WEEKDAYS[weekday % 7],
  b: shortMonth,
  h: shortMonth,
  B: ({ month }) => MONTHS[month % 12],
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  z: offsetText,
  Z: ({ zone }) => zone,
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
};

/** C's strftime in English. Like the watch's, it drops a conversion that it does not know, such as the `-` of `%-d`. */
export function formatTime(format: string, time: CalendarTime): string {
  return format.replace(/%([0+]?)([1-9]\d{0,3})?[EO]?(.?)/gs, (_, zeroFlag, wanted, letter) => {
    const [composite, number] = [COMPOSITES[letter], NUMBERS[letter]];
    if (composite) return formatTime(composite, time);
    if (!number) return WORDS[letter]?.(time) ?? '';
    const [value, width, padding = '0'] = number(time);
    return String(value).padStart(Math.max(width, Number(wanted ?? 0)), zeroFlag ? '0' : padding);
  });
}
