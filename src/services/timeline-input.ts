import { PebbleError, type Warn } from '../errors.js';
import { isRecord, type JsonDocument, type JsonPath } from '../system/json.js';
import { choiceHint, nearest } from '../system/suggest.js';
import type { AppIcons } from './timeline-icons.js';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:?\d\d)?$/i;
const MAX_U32 = 0xffffffff;

export interface TimelineContext {
  appIcons?: AppIcons;
  /** Says where a value stands in the user's file. */
  locate?: JsonDocument['locate'];
  warn?: Warn;
}

/** Unix seconds of an ISO 8601 time, which is UTC unless it names an offset. */
function parseIsoTime(text: string): number {
  const [, day = '', , , zone] = ISO_TIME.exec(text) ?? [];
  // Date turns 30 February into March.
  const isRealDay = !Number.isNaN(Date.parse(day)) && new Date(day).toISOString().startsWith(day);
  return isRealDay
    ? Math.floor(Date.parse(text.toUpperCase().replace(' ', 'T') + (zone ? '' : 'Z')) / 1000)
    : Number.NaN;
}

/** A value in the JSON of a pin or glance, whose errors say where it is. */
export class TimelineInput {
  constructor(
    readonly value: unknown,
    readonly context: TimelineContext,
    private readonly path: JsonPath = [],
  ) {}

  get isGiven(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  private get name(): string {
    return this.path.length > 0 ? `"${this.path.join('.').replace(/\.(\d+)/g, '[$1]')}"` : 'The top level';
  }

  error(complaint: string, hint?: string): PebbleError {
    return new PebbleError(`${this.name} ${complaint}.`, { where: this.context.locate?.(this.path), hint });
  }

  warn(complaint: string, hint?: string): void {
    this.context.warn?.(this.error(complaint, hint));
  }

  at(key: string): TimelineInput {
    const record = this.record();
    return new TimelineInput(Object.hasOwn(record, key) ? record[key] : undefined, this.context, [...this.path, key]);
  }

  /** The keys that are present and among `known`. Others get a warning. */
  keys(known: readonly string[]): string[] {
    return Object.keys(this.record()).filter((key) => {
      if (known.includes(key)) return this.at(key).isGiven;
      const guess = nearest(key, known);
      this.at(key).warn('is not a key that the watch knows, and is left out', guess && `Did you mean "${guess}"?`);
      return false;
    });
  }

  /** An absent list is an empty one. */
  items(most: number): TimelineInput[] {
    if (!this.isGiven) return [];
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    if (this.value.length > most) throw this.error(`has ${this.value.length} items, and ${most} is the most`);
    return this.value.map((item, index) => new TimelineInput(item, this.context, [...this.path, index]));
  }

  /** Scores and ranks are often written as numbers. */
  text(): string {
    if (typeof this.value === 'string' || typeof this.value === 'number') return String(this.value);
    throw this.mustBe('text');
  }

  integer(highest = MAX_U32): number {
    const { value } = this;
    if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= highest) return value;
    throw this.mustBe(`a whole number from 0 to ${highest}`);
  }

  time(): number {
    const seconds = typeof this.value === 'string' ? parseIsoTime(this.value) : Number.NaN;
    if (seconds >= 0 && seconds <= MAX_U32) return seconds;
    throw this.mustBe('a time from 1970 to 2105, written as "2030-01-31T18:00:00Z"');
  }

  oneOf<Choice extends string>(choices: readonly Choice[]): Choice {
    const choice = choices.find((known) => known === this.value);
    if (choice) return choice;
    const complaint = this.isGiven ? `cannot be ${JSON.stringify(this.value)}` : 'is missing';
    throw this.error(complaint, choiceHint(typeof this.value === 'string' ? this.value : '', choices));
  }

  private record(): Record<string, unknown> {
    if (isRecord(this.value)) return this.value;
    throw this.mustBe('an object');
  }

  private mustBe(kind: string): PebbleError {
    return this.isGiven ? this.error(`must be ${kind}`) : this.error('is missing', `It must be ${kind}.`);
  }
}
