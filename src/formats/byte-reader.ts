/** Reads little-endian fields in order. Running past the end throws what `cutShort` makes. */
export class ByteReader {
  constructor(
    private readonly data: Buffer,
    private readonly cutShort: () => Error,
    public position = 0,
  ) {}

  get remaining(): number {
    return this.data.length - this.position;
  }

  private advance(count: number): number {
    if (count > this.remaining) throw this.cutShort();
    this.position += count;
    return this.position - count;
  }

  bytes(count: number): Buffer {
    return this.data.subarray(this.advance(count), this.position);
  }

  unsigned(size: number): number {
    return this.data.readUIntLE(this.advance(size), size);
  }

  signed(size: number): number {
    return this.data.readIntLE(this.advance(size), size);
  }
}
