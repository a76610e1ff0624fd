import { here, host } from './host.js';

function show(value: unknown): string {
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (typeof value !== 'object') return String(value);
  try {
    return String(JSON.stringify(value));
  } catch {
    return '[object]';
  }
}

// The phone joins the arguments with spaces: it knows no %s.
function log(...values: unknown[]): void {
  host.log(values.map(show).join(' '), here());
}

export const scriptConsole = {
  log,
  info: log,
  debug: log,
  warn: log,
  error: log,
  trace: log,
  assert(condition: unknown, ...values: unknown[]): void {
    if (!condition) log('Assertion failed:', ...values);
  },
};
