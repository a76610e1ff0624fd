// Turns the table of the watch's API into C that compiles only against headers that agree with it.
import { readFileSync } from 'node:fs';
import type { PlatformName } from '../../src/platforms.js';
import { fixture } from '../support/files.js';

export const abi = JSON.parse(readFileSync(fixture('sdk', 'abi.json'), 'utf8'));

export type Side = 'app' | 'worker';
export const HEADER = { app: 'pebble.h', worker: 'pebble_worker.h' };

/** `struct @X` is the unnamed type behind the typedef X. */
const spelling = (type: string) => type.replace(/^\w+ @/, '');
const isNested = (type: string) => /@\w+\./.test(type);

export class AbiChecks {
  readonly lines: string[] = [];
  /** What the compiler cannot assert is left in variables, with their expected bytes here. */
  readonly images: { variable: string; about: string; hex: string }[] = [];
  private readonly recordsSeen = new Set<string>();

  constructor(
    private readonly platform: PlatformName,
    private readonly side: Side,
  ) {
    this.lines.push(`#include <${HEADER[side]}>`);
    this.functions();
    this.records();
    this.enums();
    this.typedefs();
    this.constants();
    this.macros();
    this.noopMacros();
    this.apiExists();
  }

  private entries(section: string) {
    return Object.entries(abi[section]).flatMap(([name, variants]) =>
      variants
        .filter((variant) => variant[this.side] === '*' || variant[this.side]?.includes(this.platform))
        .map((variant) => [name, variant]),
    );
  }

  private assert(condition: string, about: string) {
    this.lines.push(`_Static_assert(${condition}, "wrong: ${about}");`);
  }

  private sameType(expression: string, type: string, about: string) {
    // Comparing pointers keeps the qualifiers in the comparison.
    this.assert(`__builtin_types_compatible_p(__typeof__(${expression}) *, __typeof__(${type}) *)`, about);
  }

  private directive(failure: string, about: string) {
    this.lines.push(`#if ${failure}\n#error wrong: ${about}\n#endif`);
  }

  private image(type: string, value: string, hex: string, about: string) {
    const variable = `image_${this.images.length}`;
    this.lines.push(`__typeof__(${type}) ${variable} = ${value};`);
    this.images.push({ variable, about, hex });
  }

  private functions() {
    const present = new Map(this.entries('functions'));
    for (const [name, { returns, params, attributes }] of present) {
      this.directive(`defined(${name})`, `${name} is a macro`);
      this.sameType(name, `__typeof__(${returns}) (${params.join(', ') || 'void'})`, `prototype of ${name}`);
      for (const attribute of attributes ?? []) {
        const check = `_Static_assert(__builtin_has_attribute(${name}, ${attribute}), "wrong: attribute of ${name}");`;
        this.lines.push(`#if __GNUC__ >= 9\n${check}\n#endif`);
      }
    }
    // A function that is only for the other side leaves its name free.
    const others = Object.keys(abi.functions).filter((name) => !abi.functions[name][0][this.side]);
    this.lines.push(`enum { ${others.join(', ')} };`);
    for (const [name] of this.entries('libcDeclared')) this.assert(`sizeof(&${name}) == 4`, `declaration of ${name}`);
  }

  private fields(root: string, path: string, recordName: string, base: number) {
    this.recordsSeen.add(recordName);
    for (const field of abi.records[recordName][0].fields) {
      const member = path + field.name;
      const value = `((${root} *)0)->${member}`;
      const about = `${root}.${member}`;
      if (field.bits) {
        const bytes = Buffer.alloc(16);
        bytes.writeBigUInt64LE(((1n << BigInt(field.bits)) - 1n) << BigInt(8 * base + field.bitOffset));
        const holder = `union { ${root} record; uint8_t bytes[16]; }`;
        this.image(holder, `{.record.${member} = ${2 ** field.bits - 1}}`, bytes.toString('hex'), `bits of ${about}`);
      } else if (field.name === null) {
        this.fields(root, path, field.type, base + field.offset);
      } else {
        this.assert(`__builtin_offsetof(${root}, ${member}) == ${base + field.offset}`, `offset of ${about}`);
        if (!isNested(field.type)) this.sameType(value, field.type, `type of ${about}`);
        else {
          const element = field.type.endsWith('[]') ? '[0]' : '';
          const nested = field.type.replace(' []', '');
          this.layout(`__typeof__(${value}${element})`, abi.records[nested][0], about);
          this.fields(root, `${member}${element}.`, nested, base + field.offset);
        }
      }
    }
  }

  private layout(type: string, { size, align }, about: string) {
    this.assert(`sizeof(${type}) == ${size} && __alignof__(${type}) == ${align}`, `size of ${about}`);
  }

  private records() {
    const records = this.entries('records');
    for (const [name, record] of records.filter(([name]) => !isNested(name))) {
      if (record.opaque) {
        // Completing it works only if the header did not.
        this.lines.push(`${name} { char opaque; };`);
        this.recordsSeen.add(name);
      } else {
        this.layout(spelling(name), record, spelling(name));
        this.fields(spelling(name), '', name, 0);
      }
    }
    for (const [name] of records) this.assert(String(Number(this.recordsSeen.has(name))), `${name} was not checked`);
  }

  private enums() {
    for (const [name, { size, signed, values }] of this.entries('enums')) {
      const type = spelling(name);
      this.assert(`sizeof(${type}) == ${size} && ((${type})-1 < 1) == ${signed}`, `size of ${type}`);
      for (const [member, value] of Object.entries(values)) this.assert(`${member} == ${value}`, `value of ${member}`);
      // -Wswitch objects both to a member that is not listed and to a value that is no member.
      const cases = [...new Set(Object.values(values))].map((value) => `case ${value}:`).join(' ');
      this.lines.push(
        `void members_of_${type.replace(' ', '_')}(${type} value) { switch (value) { ${cases} break; } }`,
      );
    }
  }

  private typedefs() {
    for (const [name, { type }] of this.entries('typedefs')) this.sameType(name, spelling(type), `typedef ${name}`);
  }

  private value(expression: string, { type, value }, about: string) {
    this.assert(`__builtin_types_compatible_p(__typeof__(${expression}), ${type})`, `type of ${about}`);
    if (value !== undefined) this.assert(`(long long)(uintptr_t)${expression} == ${value}LL`, `value of ${about}`);
  }

  private constants() {
    for (const [name, constant] of this.entries('constants')) {
      this.directive(`!defined(${name})`, `${name} is no macro`);
      this.value(name, constant, name);
      if (constant.bytes) this.image(constant.type, name, constant.bytes, `bytes of ${name}`);
    }
    const fonts = new Map(this.entries('fontKeys'));
    for (const name of Object.keys(abi.fontKeys)) {
      const key = fonts.get(name)?.value;
      if (key) this.image(name, name, Buffer.from(`${key}\0`).toString('hex'), `text of ${name}`);
      else this.directive(`defined(${name})`, `${name} is not for this watch`);
    }
  }

  private macros() {
    for (const section of ['functionMacros', 'valuelessMacros', 'noopMacros', 'libcCompileErrors']) {
      for (const [name] of this.entries(section)) this.directive(`!defined(${name})`, `${name} is no macro`);
    }
    this.lines.push('#define QUOTE(...) #__VA_ARGS__', '#define EXPANSION(...) QUOTE(__VA_ARGS__)');
    for (const [name, { params, selectsArg }] of this.entries('functionMacros')) {
      // Expanding a call proves that the macro takes this many arguments.
      if (name !== 'PBL_APP_INFO') this.assert(`sizeof EXPANSION(${name}(${params.map(() => 'a').join(', ')}))`, name);
      if (selectsArg !== undefined)
        this.assert(`2 * ${name}(1 + 0, 1 + 1) == ${2 + 2 * selectsArg}`, `choice of ${name}`);
    }
    for (const [name, { aliasOf }] of this.entries('valuelessMacros')) {
      this.image(`"${aliasOf}"`, `EXPANSION(${name})`, Buffer.from(`${aliasOf}\0`).toString('hex'), `alias ${name}`);
    }
  }

  private noopMacros() {
    for (const [name, noop] of this.entries('noopMacros')) {
      if (noop.forwardsTo) {
        const call = `${noop.forwardsTo}(a)`;
        this.image(`"${call}"`, `EXPANSION(${name}(a))`, Buffer.from(`${call}\0`).toString('hex'), `target of ${name}`);
      } else if (noop.type === 'void') {
        this.lines.push(`void use_${name}(void) { ${name}(not_declared); }`);
      } else this.value(`${name}(not_declared)`, noop, `${name}()`);
    }
  }

  private apiExists() {
    const present = new Map(this.entries('apiExists'));
    for (const name of [...Object.keys(abi.apiExists), 'no_such_function']) {
      this.directive(`${present.has(name) ? '!' : ''}PBL_API_EXISTS(${name})`, `PBL_API_EXISTS(${name})`);
    }
  }
}
