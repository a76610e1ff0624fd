import { PebbleError } from '../errors.js';

/** Bytes that do not fit a packet's declaration, or a value that does not fit its field. */
export class PacketError extends PebbleError {
  override name = 'PacketError';
}

export class Reader {
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  take(length: number): Buffer {
    if (length < 0 || length > this.remaining) throw new PacketError('The packet is cut short.');
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }
}

/** One declaration that both reads and writes a value. */
export class Codec<T> {
  constructor(
    readonly read: (reader: Reader) => T,
    readonly encode: (value: T) => Buffer,
  ) {}

  /** Bytes after the value are ignored, since newer firmware appends fields. */
  decode(bytes: Buffer): T {
    return this.read(new Reader(bytes));
  }

  /** For streams, where one unreadable packet must not end the rest. */
  tryDecode(bytes: Buffer): T | undefined {
    try {
      return this.decode(bytes);
    } catch (error) {
      if (error instanceof PacketError) return undefined;
      throw error;
    }
  }

  /** The same bytes, seen as another type. */
  as<U>(fromWire: (value: T) => U, toWire: (value: U) => T): Codec<U> {
    return new Codec(
      (reader) => fromWire(this.read(reader)),
      (value) => this.encode(toWire(value)),
    );
  }
}

/** The type that a codec reads and writes. */
export type Decoded<C> = C extends { read: (reader: Reader) => infer T } ? T : never;

/** The members of a union that have one of the given kinds. */
export type OfKind<T, Kind> = Extract<T, { kind: Kind }>;

type Fields = Record<string, { read: (reader: Reader) => unknown; encode: (value: never) => Buffer }>;
type Flat<T> = { [Key in keyof T]: T[Key] } & {};
type OptionalKeys<F> = { [Key in keyof F]: undefined extends Decoded<F[Key]> ? Key : never }[keyof F];
type Struct<F> = Flat<
  { [Key in Exclude<keyof F, OptionalKeys<F>>]: Decoded<F[Key]> } & { [Key in OptionalKeys<F>]?: Decoded<F[Key]> }
>;

/** Fields one after another, in the order written. */
export function struct<F extends Fields>(fields: F): Codec<Struct<F>> {
  const entries = Object.entries(fields);
  return new Codec(
    (reader) => {
      const value: Record<string, unknown> = {};
      for (const [name, field] of entries) value[name] = field.read(reader);
      return value as Struct<F>;
    },
    (value) => Buffer.concat(entries.map(([name, field]) => field.encode(value[name as keyof Struct<F>] as never))),
  );
}

type Variants = Record<string, readonly [tag: number, fields?: Fields]>;
type Union<V extends Variants> = {
  [Kind in keyof V]: Flat<{ kind: Kind } & (V[Kind][1] extends Fields ? Struct<V[Kind][1]> : unknown)>;
}[keyof V];

/** A tag, then the fields that it selects. The value's `kind` is the variant's name. */
export function union<const V extends Variants>(tagField: Codec<number>, variants: V): Codec<Union<V>> {
  const all = Object.entries(variants).map(([kind, [tag, fields]]) => ({ kind, tag, body: struct(fields ?? {}) }));
  return new Codec(
    (reader) => {
      const tag = tagField.read(reader);
      const variant = all.find((candidate) => candidate.tag === tag);
      if (!variant) throw new PacketError(`The packet has the unknown command 0x${tag.toString(16)}.`);
      return { kind: variant.kind, ...variant.body.read(reader) } as Union<V>;
    },
    (value) => {
      const { kind } = value as { kind: string };
      const variant = all.find((candidate) => candidate.kind === kind);
      if (!variant) throw new PacketError(`There is no packet of kind "${kind}" here.`);
      return Buffer.concat([tagField.encode(variant.tag), variant.body.encode(value as never)]);
    },
  );
}

export function times<T>(count: number, read: () => T): T[] {
  const items: T[] = [];
  while (items.length < count) items.push(read());
  return items;
}

/** A count, then that many items. */
export function list<T>(count: Codec<number>, item: Codec<T>): Codec<T[]> {
  return new Codec(
    (reader) => times(count.read(reader), () => item.read(reader)),
    (items) => Buffer.concat([count.encode(items.length), ...items.map(item.encode)]),
  );
}

/** Items up to the end of the packet. */
export function repeated<T>(item: Codec<T>): Codec<T[]> {
  return new Codec(
    (reader) => {
      const items: T[] = [];
      while (reader.remaining > 0) items.push(item.read(reader));
      return items;
    },
    (items) => Buffer.concat(items.map(item.encode)),
  );
}

/** A length in bytes, then a value that ends there. */
export function sized<T>(length: Codec<number>, content: Codec<T>): Codec<T> {
  return new Codec(
    (reader) => content.decode(reader.take(length.read(reader))),
    (value) => {
      const bytes = content.encode(value);
      return Buffer.concat([length.encode(bytes.length), bytes]);
    },
  );
}

/** A last field that some senders leave out. */
export function optional<T>(field: Codec<T>): Codec<T | undefined> {
  return new Codec<T | undefined>(
    (reader) => (reader.remaining > 0 ? field.read(reader) : undefined),
    (value) => (value === undefined ? Buffer.alloc(0) : field.encode(value)),
  );
}

/** A value behind a byte that is always the same. */
export function after<T>(marker: number, field: Codec<T>): Codec<T> {
  return new Codec(
    (reader) => {
      if (reader.take(1)[0] !== marker) throw new PacketError(`The packet lacks its marker ${marker}.`);
      return field.read(reader);
    },
    (value) => Buffer.concat([Buffer.of(marker), field.encode(value)]),
  );
}

/** A number with named values. One without a name stays a number, since firmware keeps adding them. */
export function named<Name extends string>(field: Codec<number>, values: Record<Name, number>): Codec<Name | number> {
  const names = new Map(Object.entries<number>(values).map(([name, value]) => [value, name as Name]));
  return field.as<Name | number>(
    (value) => names.get(value) ?? value,
    (value) => (typeof value === 'number' ? value : values[value]),
  );
}
