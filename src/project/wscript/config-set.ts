import { str } from '../python/format.js';
import { extend } from '../python/methods.js';
import { areEqual, asText, isList, itemsOf, native, PyObject, type Value } from '../python/values.js';

const asItems = (value: Value | undefined): Value[] => (Array.isArray(value) ? itemsOf(value) : [value ?? null]);

/** waf's `env`: variables that fall back on a parent's, and that read as an empty list when unset. */
export class ConfigSet extends PyObject {
  private readonly table = new Map<string, Value>();

  constructor(private parent?: ConfigSet) {
    super('ConfigSet');
    this.define({
      __getitem__: ([name]) => this.lookUp(asText(name)) ?? [],
      __setitem__: native('key value', (name, value = null) => this.set(asText(name), value)),
      __contains__: ([name]) => this.lookUp(asText(name)) !== undefined,
      __iter__: () => this.names(),
      keys: native('', () => this.names()),
      append_value: native('var val', (name, value) => extend(this.ownList(asText(name)), asItems(value))),
      prepend_value: native('var val', (name, value) => this.prepend(asText(name), asItems(value))),
      append_unique: native('var val', (name, value) => {
        const list = this.ownList(asText(name));
        for (const item of asItems(value)) if (!list.some((present) => areEqual(present, item))) list.push(item);
      }),
      get_flat: native('key', (name) => this.words(asText(name)).join(' ')),
      derive: native('', () => new ConfigSet(this)),
      detach: native('', () => this.detach()),
    });
  }

  private names(): string[] {
    return [...new Set([...(this.parent?.names() ?? []), ...this.table.keys()])].sort();
  }

  lookUp(name: string): Value | undefined {
    return this.table.has(name) ? this.table.get(name) : this.parent?.lookUp(name);
  }

  override get(name: string): Value {
    const value = super.get(name) ?? this.lookUp(name);
    return value === undefined ? [] : value;
  }

  override set(name: string, value: Value): void {
    this.table.set(name, value);
  }

  words(name: string): string[] {
    return asItems(this.lookUp(name) ?? []).map(str);
  }

  /** A list that can be changed without changing the parent's. */
  ownList(name: string): Value[] {
    const own = this.table.get(name) ?? null;
    const list = isList(own) ? own : asItems(this.lookUp(name) ?? []);
    this.set(name, list);
    return list;
  }

  prepend(name: string, items: readonly Value[]): void {
    this.set(name, [...items, ...this.ownList(name)]);
  }

  /** Takes copies of all that is inherited, as waf does when it stores each env between configure and build. */
  detach(): this {
    for (const name of this.names()) {
      const value = this.lookUp(name) ?? null;
      this.set(name, isList(value) ? [...value] : value);
    }
    this.parent = undefined;
    return this;
  }
}
