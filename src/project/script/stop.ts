import { PebbleError, type SourceLocation } from '../../errors.js';
import { ScriptStop, tooDeep } from './limits.js';

/** Gives an error from inside an evaluator its place in the script, and the way around it. */
export function explainStop(error: unknown, where: SourceLocation, wayAround: string): unknown {
  const isOverflow = error instanceof RangeError && /call stack/.test(error.message);
  const stop = isOverflow ? tooDeep() : error;
  if (stop instanceof ScriptStop) return new PebbleError(stop.message, { where, hint: stop.hint ?? wayAround });
  if (stop instanceof RangeError) return new PebbleError('A value here is out of range.', { where, hint: wayAround });
  const lacksPlace = stop instanceof PebbleError && stop.name === 'PebbleError' && !stop.where;
  return lacksPlace ? new PebbleError(stop.message, { where, hint: stop.hint }) : error;
}
