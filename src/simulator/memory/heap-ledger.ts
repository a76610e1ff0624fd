const HEADER_SIZE = 4;
const SMALLEST_BLOCK = 8;
const LARGE_BLOCK = 256;
const LARGEST_HEAP = 4 * 0x7fff;

export interface Span {
  start: number;
  size: number;
}

/**
 * The watch's own heap, as bookkeeping without bytes. It decides whether an allocation succeeds and what is free,
 * fragmentation included: small blocks take the lowest gap that fits, and large ones the highest.
 */
export class HeapLedger {
  readonly size: number;
  used = 0;
  peak = 0;
  private readonly gaps: Span[];

  constructor(size: number) {
    this.size = Math.max(0, Math.min(size & ~3, LARGEST_HEAP));
    this.gaps = [{ start: 0, size: this.size }];
  }

  take(bytes: number): Span | undefined {
    if (bytes <= 0) return undefined;
    const needed = HEADER_SIZE + 4 * Math.ceil(bytes / 4);
    const large = needed >= LARGE_BLOCK;
    const fits = (gap: Span): boolean => gap.size >= needed;
    const index = large ? this.gaps.findLastIndex(fits) : this.gaps.findIndex(fits);
    const gap = this.gaps[index];
    if (!gap) return undefined;

    const size = gap.size - needed < SMALLEST_BLOCK ? gap.size : needed;
    const start = large ? gap.start + gap.size - size : gap.start;
    if (!large) gap.start += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(index, 1);
    this.used += size;
    this.peak = Math.max(this.peak, this.used);
    return { start, size };
  }

  give({ start, size }: Span): void {
    this.used -= size;
    const index = this.gaps.findLastIndex((gap) => gap.start < start) + 1;
    this.gaps.splice(index, 0, { start, size });
    this.joinWithNext(index);
    this.joinWithNext(index - 1);
  }

  private joinWithNext(index: number): void {
    const [gap, next] = [this.gaps[index], this.gaps[index + 1]];
    if (!gap || !next || gap.start + gap.size !== next.start) return;
    gap.size += next.size;
    this.gaps.splice(index + 1, 1);
  }
}
