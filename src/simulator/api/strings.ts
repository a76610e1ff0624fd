import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { i32, type Param, pointer, text, u8, u32, variadic } from '../runtime/c-types.js';
import { formatText, usesFloatingPoint } from './printf.js';

const NO_FLOATS = 'floating point not supported in snprintf';

/** A `const char *`, as a copy of its bytes. */
export const bytesOfString: Param<Buffer> = {
  take: (args, app) => Buffer.from(app.memory.stringBytes(args.word() >>> 0)),
};

function compare({ memory }: App, first: number, second: number, limit: number): number {
  for (let at = 0; at < limit; at++) {
    const [a, b] = [memory.load8(first + at), memory.load8(second + at)];
    if (a !== b || a === 0) return a - b;
  }
  return 0;
}

function copyString({ memory }: App, destination: number, bytes: Buffer): void {
  memory.writeString(destination, bytes, bytes.length + 1);
}

function append(app: App, destination: number, bytes: Buffer): number {
  copyString(app, destination + app.memory.stringBytes(destination).length, bytes);
  return destination;
}

/** The watch takes a negative size for zero, which old apps rely on. */
const copyBytes = fn([pointer, pointer, i32], (destination, source, size, { memory }) => {
  memory.write(destination, memory.readable(source, size));
  return destination;
});

const parseInteger = fn([text], (digits) => {
  const value = Number(/^[ \t-\r]*([-+]?\d+)/.exec(digits)?.[1] ?? 0);
  return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value));
});

export const stringsApi: Api = {
  memcpy: copyBytes,
  memmove: copyBytes,
  memset: fn([pointer, u8, u32], (destination, value, size, { memory }) => {
    memory.writable(destination, size).fill(value);
    return destination;
  }),
  strlen: fn([pointer], (string, { memory }) => memory.stringBytes(string).length),
  strcmp: fn([pointer, pointer], (first, second, app) => compare(app, first, second, Number.POSITIVE_INFINITY)),
  strncmp: fn([pointer, pointer, u32], (first, second, limit, app) => compare(app, first, second, limit)),
  strcpy: fn([pointer, bytesOfString], (destination, source, app) => {
    copyString(app, destination, source);
    return destination;
  }),
  strncpy: fn([pointer, pointer, u32], (destination, source, size, { memory }) => {
    const bytes = Buffer.from(memory.stringBytes(source, size));
    memory.writable(destination, size).fill(0).set(bytes);
    return destination;
  }),
  strcat: fn([pointer, bytesOfString], (destination, source, app) => append(app, destination, source)),
  strncat: fn([pointer, pointer, u32], (destination, source, limit, app) =>
    append(app, destination, app.memory.stringBytes(source, limit)),
  ),
  atoi: parseInteger,
  atol: parseInteger,
  snprintf: fn([pointer, u32, bytesOfString, variadic], (destination, capacity, format, args, app) => {
    if (usesFloatingPoint(format)) {
      app.diagnostics.warn(`The watch cannot format floating point ("${format}")`);
      app.memory.writeString(destination, NO_FLOATS, capacity);
      return Math.min(NO_FLOATS.length, capacity - 1);
    }
    const result = formatText(format, args, app.memory);
    app.memory.writeString(destination, result, capacity);
    return result.length;
  }),
};
