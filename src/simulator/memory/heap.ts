import { HeapLedger, type Span } from './heap-ledger.js';
import { ARENA_START, RAM_END } from './layout.js';
import type { Memory } from './memory.js';

/** Unusable bytes after each block, so that an overrun lands on nothing. */
const GUARD_SIZE = 128;

export interface Block {
  address: number;
  size: number;
  /** What it is, for reports: "Layer". */
  label: string;
  /** Addresses in the app's code. */
  allocatedAt: number;
  freedAt?: number;
  /** Its place on the watch's own heap. Memory that the firmware lends has none. */
  span?: Span;
  /** Set when the firmware keeps the block on the app's behalf, so that it is not the app's leak. */
  firmwareOwned?: boolean;
  /** The firmware objects at this address, by type. */
  objects?: Map<unknown, unknown>;
}

export interface HeapWatcher {
  /** The app's instruction that is running, or that called the firmware. */
  site(): number;
  badFree(address: number, block: Block | undefined): never;
}

/**
 * A process's heap. The ledger gives it the real watch's limits, while the addresses come from a ring many times
 * larger, so that freed memory stays unused for long enough to catch pointers into it.
 */
export class Heap {
  readonly ledger: HeapLedger;
  private readonly blocks = new Map<number, Block>();
  private cursor = ARENA_START;
  private behindCursor: Block[] = [];
  /** The blocks of the previous lap that the cursor has yet to reach, nearest last. */
  private aheadOfCursor: Block[] = [];

  constructor(
    private readonly memory: Memory,
    size: number,
    private readonly watcher: HeapWatcher,
  ) {
    this.ledger = new HeapLedger(size);
  }

  /** Zeroed memory from the app's heap, or 0 when the watch would have none. */
  allocate(size: number, label = 'block'): number {
    const span = this.ledger.take(size);
    const block = span && this.place(size, label);
    if (block) block.span = span;
    else if (span) this.ledger.give(span);
    return block?.address ?? 0;
  }

  /** As `allocate`, for memory that the firmware takes from the app's heap and answers for itself. */
  allocateForFirmware(size: number, label: string): number {
    const address = this.allocate(size, label);
    const block = this.blocks.get(address);
    if (block) block.firmwareOwned = true;
    return address;
  }

  /** Zeroed memory that the app may use and that costs it no heap, such as the frame buffer. */
  lend(size: number, label: string): number {
    return this.place(size, label)?.address ?? 0;
  }

  free(address: number): void {
    if (address === 0) return;
    const block = this.liveBlock(address);
    block.freedAt = this.watcher.site();
    this.memory.forbid(address, block.size);
    if (block.span) this.ledger.give(block.span);
  }

  /** The block that starts at `address`. Stops the app if there is none that can be freed. */
  liveBlock(address: number): Block {
    const block = this.blocks.get(address);
    return block && block.freedAt === undefined ? block : this.watcher.badFree(address, block);
  }

  /** The block, live or freed, that starts at `address`. */
  blockAt(address: number): Block | undefined {
    return this.blocks.get(address);
  }

  /** The block that `address` is in, or closest to. */
  blockNear(address: number): Block | undefined {
    const distance = (block: Block): number => Math.max(block.address - address, address - block.address - block.size);
    let nearest: Block | undefined;
    for (const block of this.blocks.values()) if (!nearest || distance(block) < distance(nearest)) nearest = block;
    return nearest;
  }

  leaks(): Block[] {
    return [...this.blocks.values()].filter(
      (block) => block.span && block.freedAt === undefined && !block.firmwareOwned,
    );
  }

  private place(size: number, label: string): Block | undefined {
    if (!this.makeRoom(extent(size))) return undefined;
    const block: Block = { address: this.cursor, size, label, allocatedAt: this.watcher.site() };
    this.passOver(block);
    this.blocks.set(block.address, block);
    this.memory.permit(block.address, size);
    this.memory.writable(block.address, size).fill(0);
    return block;
  }

  private passOver(block: Block): void {
    this.behindCursor.push(block);
    this.cursor = block.address + extent(block.size);
  }

  /** Moves the cursor to the next stretch of `size` bytes with no live block in it. */
  private makeRoom(size: number): boolean {
    for (let laps = 0; laps < 2; ) {
      const next = this.aheadOfCursor.at(-1);
      if (this.cursor + size <= (next?.address ?? RAM_END)) return true;
      if (next) {
        this.aheadOfCursor.pop();
        if (next.freedAt === undefined) this.passOver(next);
        else this.blocks.delete(next.address);
      } else {
        [this.aheadOfCursor, this.behindCursor, this.cursor] = [this.behindCursor.reverse(), [], ARENA_START];
        laps++;
      }
    }
    return false;
  }
}

function extent(size: number): number {
  return 8 * Math.ceil(size / 8) + GUARD_SIZE;
}
