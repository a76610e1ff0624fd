import { PebbleError } from '../errors.js';

const MAX_PICKLE_STEPS = 100_000;

/** A class or function that a pickle names. It is never looked up. */
export class PickledName {
  constructor(readonly name: string) {}
}

/** An object that a pickle asks to have made: the maker's name, its arguments, and the attributes to set. */
export class PickledObject {
  state: PickleValue = null;

  constructor(
    readonly maker: PickleValue,
    readonly args: PickleValue,
  ) {}
}

/** Python 2's `str` is a Buffer. Tuples, lists and sets are arrays. Keys that are bytes become text. */
export type PickleValue =
  | null
  | boolean
  | number
  | string
  | Buffer
  | PickleValue[]
  | Map<PickleValue, PickleValue>
  | PickledName
  | PickledObject;

type Operation = (machine: Machine) => unknown;

class Machine {
  readonly stack: PickleValue[] = [];
  readonly marks: number[] = [];
  readonly memo = new Map<number, PickleValue>();
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly label: string,
  ) {}

  fail(reason: string): never {
    throw new PebbleError(`${this.label} is damaged: ${reason}, at byte ${this.at}.`, {
      hint: 'Install or build the package again.',
    });
  }

  take(length: number): Buffer {
    if (length > this.bytes.length - this.at) this.fail('it is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  unsigned(size: number): number {
    return this.take(size).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** Bytes that follow their length. */
  counted(size: number): Buffer {
    return this.take(this.unsigned(size));
  }

  line(): string {
    const end = this.bytes.indexOf('\n', this.at);
    if (end < 0) this.fail('it is cut short');
    return String(this.take(end + 1 - this.at)).trimEnd();
  }

  pop(count: number): PickleValue[] {
    if (count > this.stack.length - (this.marks.at(-1) ?? 0)) this.fail('a value is missing');
    return this.stack.splice(this.stack.length - count);
  }

  popToMark(): PickleValue[] {
    return this.stack.splice(this.marks.pop() ?? this.fail('a list has no start'));
  }

  get top(): PickleValue {
    return this.stack.length > 0 ? (this.stack.at(-1) as PickleValue) : this.fail('a value is missing');
  }

  recall(index: number): PickleValue {
    return this.memo.has(index) ? (this.memo.get(index) as PickleValue) : this.fail('it refers to an unknown value');
  }

  append(items: PickleValue[]): void {
    const list = this.top;
    if (!Array.isArray(list)) this.fail('it adds to something that is not a list');
    for (const item of items) list.push(item);
  }

  setItems(items: PickleValue[]): void {
    const map = this.top;
    if (!(map instanceof Map) || items.length % 2) this.fail('a dictionary is malformed');
    for (let at = 0; at < items.length; at += 2) {
      const [key = null, value = null] = items.slice(at, at + 2);
      map.set(Buffer.isBuffer(key) && key.length < 256 ? key.toString() : key, value);
    }
  }

  setState([state = null]: PickleValue[]): void {
    const object = this.top;
    if (!(object instanceof PickledObject)) this.fail('it sets attributes on something that has none');
    object.state = state;
  }
}

function signed(bytes: Buffer): number {
  const value = bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
  return (bytes.at(-1) ?? 0) < 128 ? value : value - 256 ** bytes.length;
}

function pushes(make: (machine: Machine) => PickleValue): Operation {
  return (machine) => machine.stack.push(make(machine));
}

const made = ([maker = null, args = null]: PickleValue[]): PickleValue => new PickledObject(maker, args);
const named = (parts: PickleValue[]): PickleValue =>
  new PickledName(parts.map((part) => (typeof part === 'string' ? part.slice(0, 256) : '?')).join('.'));

/** The operations of protocols 2 to 5, which are all that the SDKs have written, by their codes. */
const OPERATIONS: Record<string, Operation> = {
  '\x80': (m) => m.take(1), // the protocol
  '\x95': (m) => m.take(8), // a frame's length
  '(': (m) => m.marks.push(m.stack.length),
  '0': (m) => m.pop(1),
  '1': (m) => m.popToMark(),
  N: pushes(() => null),
  '\x88': pushes(() => true),
  '\x89': pushes(() => false),
  K: pushes((m) => m.unsigned(1)),
  M: pushes((m) => m.unsigned(2)),
  J: pushes((m) => signed(m.take(4))),
  '\x8a': pushes((m) => signed(m.counted(1))),
  I: pushes((m) => Number(m.line())),
  G: pushes((m) => m.take(8).readDoubleBE()),
  U: pushes((m) => m.counted(1)),
  T: pushes((m) => m.counted(4)),
  C: pushes((m) => m.counted(1)),
  B: pushes((m) => m.counted(4)),
  '\x8e': pushes((m) => m.counted(8)),
  '\x96': pushes((m) => m.counted(8)),
  '\x8c': pushes((m) => m.counted(1).toString()),
  X: pushes((m) => m.counted(4).toString()),
  ')': pushes(() => []),
  ']': pushes(() => []),
  '\x8f': pushes(() => []),
  '}': pushes(() => new Map()),
  t: pushes((m) => m.popToMark()),
  '\x91': pushes((m) => m.popToMark()),
  '\x85': pushes((m) => m.pop(1)),
  '\x86': pushes((m) => m.pop(2)),
  '\x87': pushes((m) => m.pop(3)),
  a: (m) => m.append(m.pop(1)),
  e: (m) => m.append(m.popToMark()),
  '\x90': (m) => m.append(m.popToMark()),
  s: (m) => m.setItems(m.pop(2)),
  u: (m) => m.setItems(m.popToMark()),
  q: (m) => m.memo.set(m.unsigned(1), m.top),
  r: (m) => m.memo.set(m.unsigned(4), m.top),
  '\x94': (m) => m.memo.set(m.memo.size, m.top),
  h: pushes((m) => m.recall(m.unsigned(1))),
  j: pushes((m) => m.recall(m.unsigned(4))),
  c: pushes((m) => named([m.line(), m.line()])),
  '\x93': pushes((m) => named(m.pop(2))),
  R: pushes((m) => made(m.pop(2))),
  '\x81': pushes((m) => made(m.pop(2))),
  o: pushes((m) => made(m.popToMark())),
  b: (m) => m.setState(m.pop(1)),
};

/** Reads a Python pickle as plain data. Nothing that it names is loaded or called. `label` names it in errors. */
export function readPickle(bytes: Buffer, label: string): PickleValue {
  const machine: Machine = new Machine(bytes, label);
  for (let steps = 0; steps < MAX_PICKLE_STEPS; steps++) {
    const code = machine.take(1).toString('latin1');
    if (code === '.') return machine.top;
    const operation = OPERATIONS[code];
    if (!operation) machine.fail(`${code.charCodeAt(0)} is not the code of any data`);
    operation(machine);
  }
  return machine.fail(`it has more than ${MAX_PICKLE_STEPS} parts`);
}
