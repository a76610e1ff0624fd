import { PebbleError } from '../errors.js';

const LATEST = 0xffffffff;

/** The build's time in Unix seconds: now, unless the build script or a variable fixes it for a repeatable build. */
export function buildTimestamp(fromScript?: number): number {
  if (fromScript !== undefined && fromScript <= LATEST) return fromScript;
  const name = ['PEBBLE_TIMESTAMP', 'SOURCE_DATE_EPOCH'].find((variable) => process.env[variable]);
  if (!name) return Math.floor(Date.now() / 1000);
  const text = process.env[name] as string;
  if (/^\d+$/.test(text) && Number(text) <= LATEST) return Number(text);
  throw new PebbleError(`${name} is "${text}", which is not a time that an app can carry.`, {
    hint: 'Set it to whole seconds since 1970, or unset it.',
  });
}
