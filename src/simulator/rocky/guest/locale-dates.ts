// Runs inside the sandbox.
import type { RockyHost } from './contract.js';

type Options = Record<string, string | boolean | undefined>;

/** For each option, the strftime format of its usual values, and of the others. */
const FIELDS: Record<string, [usual: string, others?: Record<string, string>]> = {
  second: ['%S'],
  minute: ['%M'],
  day: ['%d', { short: '%a', long: '%A' }],
  month: ['%m', { short: '%b', long: '%B' }],
  year: ['%Y', { '2-digit': '%y' }],
};

/** The watch's `toLocale...String` methods, which give either the whole time or date, or one field of it. */
export function installLocaleDates(host: RockyHost): void {
  const format = (date: Date, whole: (hour12: boolean) => string, locale: unknown, options: Options = {}): string => {
    if (locale !== undefined) throw new TypeError('Unsupported locale');
    const hour12 = Boolean(options.hour12 ?? !host.is24Hour());
    const fields = { ...FIELDS, hour: [hour12 ? '%I %p' : '%H'] } as typeof FIELDS;
    const [name, ...others] = Object.keys(fields).filter((field) => options[field]);
    if (others.length > 0) throw new TypeError('Unsupported options');
    const [usual, special] = fields[name ?? ''] ?? [whole(hour12)];
    const text = host.formatTime(special?.[String(options[name ?? ''])] ?? usual, date.getTime());
    const unpadded = name ? options[name] === 'numeric' : hour12 && usual.startsWith('%I');
    return unpadded ? text.replace(/^0(?=\d)/, '') : text;
  };
  const time = (hour12: boolean): string => (hour12 ? '%I:%M:%S %p' : '%H:%M:%S');
  const method = (whole: (hour12: boolean) => string) =>
    function (this: Date, locale?: unknown, options?: Options): string {
      return format(this, whole, locale, options);
    };
  Object.assign(Date.prototype, {
    toLocaleTimeString: method(time),
    toLocaleDateString: method(() => '%x'),
    toLocaleString: method((hour12) => `%x, ${time(hour12)}`),
  });
}
