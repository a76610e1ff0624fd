import type { App } from './app.js';
import type { Arguments } from './arguments.js';
import type { Param } from './c-types.js';

/**
 * An opaque type of the API, such as `Layer *`. The app holds the address of a heap block, and the object lives here.
 * As a parameter it must not be NULL: wrap it in `optional` where the firmware accepts that.
 */
export class Handle<T> implements Param<T> {
  constructor(readonly typeName: string) {}

  /** Takes `size` bytes of the app's heap, as the firmware does. Undefined when the heap is full. */
  create<Made extends T>(app: App, size: number, make: (address: number) => Made): Made | undefined {
    const address = app.heap.allocate(size, this.typeName);
    return address ? this.attach(app, address, make(address)) : undefined;
  }

  /** An object that costs the app no heap: the firmware's own, or a part of another object. */
  lend<Made extends T>(app: App, make: (address: number) => Made): Made {
    const address = app.heap.lend(4, this.typeName);
    return this.attach(app, address, make(address));
  }

  /** Makes an existing block also stand for `object`, as a TextLayer's address is also that of its Layer. */
  attach<Made extends T>(app: App, address: number, object: Made): Made {
    const block = app.heap.liveBlock(address);
    block.objects ??= new Map();
    block.objects.set(this, object);
    return object;
  }

  /** The object at `address`, if one is or was there. Reports nothing. */
  find(app: App, address: number): T | undefined {
    return app.heap.blockAt(address)?.objects?.get(this) as T | undefined;
  }

  /** The object at `address`. A destroyed one is reported and still given; anything else stops the app. */
  at(app: App, address: number): T {
    const block = app.heap.blockAt(address);
    const object = block?.objects?.get(this);
    if (!block || object === undefined) return app.diagnostics.badHandle(this.typeName, address, block);
    if (block.freedAt !== undefined) app.diagnostics.usedAfterFree(block);
    return object as T;
  }

  take(args: Arguments, app: App): T {
    return this.at(app, args.word() >>> 0);
  }
}
