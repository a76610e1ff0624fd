import { describeThrown } from '../../sandbox/script-error.js';
import { host, soon } from './host.js';

const EnginePromise = Promise;
const handled = new WeakSet<object>();
let isWatching = false;

function watchForRejection(promise: Promise<unknown>): void {
  // `then` makes another promise, which must not be watched in turn.
  isWatching = true;
  try {
    EnginePromise.prototype.then.call(promise, undefined, (reason) => {
      if (handled.has(promise)) return;
      soon(() => handled.has(promise) || host.uncaught(describeThrown(reason), true));
    });
  } finally {
    isWatching = false;
  }
}

/** A Promise whose unhandled rejections are logged. QuickJS's own hook for that is not in its WebAssembly build. */
export class WatchedPromise<Value> extends EnginePromise<Value> {
  constructor(executor: ConstructorParameters<typeof Promise<Value>>[0]) {
    super(executor);
    if (!isWatching) watchForRejection(this);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a script's own subclass must keep the usual meaning
    return Function.prototype[Symbol.hasInstance].call(this === WatchedPromise ? EnginePromise : this, value);
  }

  // biome-ignore lint/suspicious/noThenProperty: this is a promise
  override then<Next = Value, Recovered = never>(
    onValue?: ((value: Value) => Next | PromiseLike<Next>) | null,
    onFailure?: ((reason: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Next | Recovered> {
    handled.add(this);
    return super.then(onValue, onFailure);
  }
}
