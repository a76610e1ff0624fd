import { callBack } from './host.js';

/** The listeners of one object, by type of event. */
export class Listeners {
  readonly #byType = new Map<string, Set<unknown>>();

  add(type: string, listener: unknown): void {
    this.#byType.set(type, (this.#byType.get(type) ?? new Set()).add(listener));
  }

  remove(type: string, listener: unknown): void {
    this.#byType.get(type)?.delete(listener);
  }

  /** A copy, since a listener may add or remove others. */
  of(type: string): unknown[] {
    return [...(this.#byType.get(type) ?? [])];
  }
}

/** What XMLHttpRequest and WebSocket share: `on…` properties, and listeners. */
export class EventSource {
  readonly #listeners = new Listeners();

  addEventListener(type: string, listener: unknown): void {
    this.#listeners.add(type, listener);
  }

  removeEventListener(type: string, listener: unknown): void {
    this.#listeners.remove(type, listener);
  }

  dispatchEvent<Event extends { type: string }>(details: Event): boolean {
    const event = { ...details, target: this, currentTarget: this };
    for (const listener of [Reflect.get(this, `on${event.type}`), ...this.#listeners.of(event.type)]) {
      callBack(listener, this, event);
    }
    return true;
  }
}

/** Puts numbered states, such as `OPEN = 1`, on a class and on its instances. */
export function defineStates(owner: { prototype: object }, names: string[]): void {
  const states = Object.fromEntries(names.map((name, number) => [name, number]));
  Object.assign(owner, states);
  Object.assign(owner.prototype, states);
}
