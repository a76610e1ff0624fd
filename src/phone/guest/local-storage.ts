import { host, namedError } from './host.js';

const methods = {
  get length(): number {
    return host.storedKeys().length;
  },
  key: (index: unknown): string | null => host.storedKeys()[Number(index)] ?? null,
  getItem: (key: unknown): string | null => host.storedItem(String(key)),
  setItem(key: unknown, value: unknown): void {
    if (!host.storeItem(String(key), String(value))) throw namedError('QuotaExceededError', 'localStorage is full.');
  },
  removeItem: (key: unknown): void => void host.storeItem(String(key), null),
  clear(): void {
    for (const key of host.storedKeys()) methods.removeItem(key);
  },
};

function itemAt(key: string | symbol): string | undefined {
  return typeof key === 'string' ? (methods.getItem(key) ?? undefined) : undefined;
}

/** Items are also properties, as in `localStorage.units = 'C'`. */
export const localStorage: object = new Proxy(Object.create(methods), {
  get: (target, key) => (key in target ? target[key] : itemAt(key)),
  has: (target, key) => key in target || itemAt(key) !== undefined,
  ownKeys: () => host.storedKeys(),
  getOwnPropertyDescriptor(_, key) {
    const value = itemAt(key);
    return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true };
  },
  set(_, key, value) {
    methods.setItem(key, value);
    return true;
  },
  deleteProperty(_, key) {
    methods.removeItem(key);
    return true;
  },
});
