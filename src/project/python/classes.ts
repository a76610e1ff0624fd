import { unsupported } from '../script/limits.js';
import { type Attributes, callValue, PyObject, type Value } from './values.js';

/** A class with at most one base. Its functions take the instance first. */
export class PyClass extends PyObject {
  constructor(
    readonly name: string,
    members: Attributes,
    private readonly base?: PyClass,
  ) {
    super('type', { __name__: name, ...members });
    const special = Object.keys(members).find((member) => /^__(?!init__)\w+__$/.test(member));
    if (special) throw unsupported(`a class with ${special}`);
    this.set('__call__', (args, keywords) => {
      const instance = new Instance(this);
      const initialise = instance.get('__init__');
      if (initialise) callValue(initialise, args, keywords);
      return instance;
    });
  }

  override get(name: string): Value | undefined {
    return this.attributes.has(name) ? this.attributes.get(name) : this.base?.get(name);
  }
}

class Instance extends PyObject {
  constructor(private readonly type: PyClass) {
    super(type.name);
  }

  override get(name: string): Value | undefined {
    if (this.attributes.has(name)) return this.attributes.get(name);
    const member = this.type.get(name);
    return typeof member === 'function' ? (args, keywords) => member([this, ...args], keywords) : member;
  }
}
