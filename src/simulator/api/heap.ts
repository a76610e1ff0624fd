import { type Api, fn } from '../runtime/api.js';
import { pointer, u32 } from '../runtime/c-types.js';

export const heapApi: Api = {
  malloc: fn([u32], (size, { heap }) => heap.allocate(size)),
  calloc: fn([u32, u32], (count, size, { heap }) => heap.allocate(count * size)),
  // The watch always moves the block, so it needs room for both copies at once.
  realloc: fn([pointer, u32], (old, size, { heap, memory }) => {
    const kept = old === 0 ? 0 : Math.min(size, heap.liveBlock(old).size);
    const address = heap.allocate(size);
    if (address === 0) return 0;
    memory.write(address, memory.readable(old, kept));
    heap.free(old);
    return address;
  }),
  free: fn([pointer], (address, { heap }) => heap.free(address)),
  heap_bytes_used: fn([], ({ heap }) => heap.ledger.used),
  heap_bytes_free: fn([], ({ heap }) => heap.ledger.size - heap.ledger.used),
  // Writes to code are noticed as they happen, so there is no cache to flush.
  memory_cache_flush: fn([], () => {}),
};
