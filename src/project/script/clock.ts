import type { Survey } from '../survey.js';
import { unsupported } from './limits.js';

/** The time of the build, which SOURCE_DATE_EPOCH fixes. */
export function buildTime(survey: Survey): Date {
  const fixed = Number(survey.variable('SOURCE_DATE_EPOCH') || Number.NaN);
  if (Number.isInteger(fixed)) return new Date(fixed * 1000);
  survey.markVolatile();
  return new Date();
}

/** C's `strftime`, as Python and CMake both offer it. */
export function formatTime(format: string, time: Date, inUtc: boolean): string {
  const shifted = new Date(time.getTime() - (inUtc ? 0 : time.getTimezoneOffset() * 60_000));
  const [Y = '', m = '', d = '', H = '', M = '', S = ''] = shifted.toISOString().split(/\D/);
  const word = (options: Intl.DateTimeFormatOptions) => () =>
    shifted.toLocaleString('en-US', { timeZone: 'UTC', ...options });
  const numbers = { Y, m, d, H, M, S, y: Y.slice(2), F: `${Y}-${m}-${d}`, T: `${H}:${M}:${S}` };
  const fields: Record<string, string | (() => string)> = {
    ...numbers,
    s: String(Math.floor(time.getTime() / 1000)),
    a: word({ weekday: 'short' }),
    A: word({ weekday: 'long' }),
    b: word({ month: 'short' }),
    B: word({ month: 'long' }),
    '%': '%',
  };
  return format.replace(/%(.)/g, (whole, letter) => {
    const field = fields[letter];
    if (field === undefined) throw unsupported(`${whole} in a time format`);
    return typeof field === 'string' ? field : field();
  });
}
