import { UsageError } from '../../errors.js';
import { choiceHint } from '../../system/suggest.js';
import { BUILTINS } from '../python/builtins.js';
import { asText, callValue, ignored, isList, type Keywords, PyObject, type Value } from '../python/values.js';
import { unsupported } from '../script/limits.js';

const IN_EVERY_CONTEXT = ['load', 'path', 'root', 'cmd', 'fatal', 'msg', 'to_log', 'exec_command', 'cmd_and_log'];

interface Option {
  name: string;
  action: string;
  type?: Value;
}

/** The options that a wscript declares, with their values from the command line. */
export class Options {
  readonly values = new PyObject('ctx.options', { debug: false, verbose: 0n, timestamp: null, no_groups: false });
  private readonly byFlag = new Map<string, Option>();

  constructor(private readonly declared: Set<string>) {}

  /** The `ctx` of the script's `options` function, which has these parts of every other `ctx` too. */
  context(general: PyObject): PyObject {
    const context: PyObject = new PyObject('OptionsContext', {
      ...Object.fromEntries(IN_EVERY_CONTEXT.map((name) => [name, general.get(name) ?? null])),
      recurse: ignored,
      add_option: (flags, keywords) => this.add(flags.map(asText), keywords),
      add_option_group: () => context,
      get_option_group: () => context,
    });
    return context;
  }

  private add(flags: string[], keywords: Keywords): null {
    const long = flags.find((flag) => flag.startsWith('--')) ?? flags[0] ?? '';
    const name = asText(keywords.get('dest') ?? long.replace(/^-+/, '').replaceAll('-', '_'));
    const option = { name, action: asText(keywords.get('action') ?? 'store'), type: keywords.get('type') };
    this.declared.add(long);
    for (const flag of flags) this.byFlag.set(flag, option);
    this.values.set(
      name,
      keywords.has('default') ? (keywords.get('default') ?? null) : (this.values.get(name) ?? null),
    );
    return null;
  }

  parse(words: readonly string[]): void {
    const queue = [...words];
    for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
      const [, flag = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
      const option = this.byFlag.get(flag);
      if (!option) {
        const hint = this.byFlag.size > 0 ? choiceHint(flag, [...this.byFlag.keys()]) : 'It declares none.';
        throw new UsageError(`The wscript has no option ${flag}.`, { hint });
      }
      const { name, action, type } = option;
      if (action === 'store_true' || action === 'store_false') {
        this.values.set(name, action === 'store_true');
        continue;
      }
      if (action !== 'store' && action !== 'append') throw unsupported(`the option action "${action}"`);
      const text = attached ?? queue.shift();
      if (text === undefined) throw new UsageError(`${flag} needs a value.`, { hint: `Write ${flag}=VALUE.` });
      const value = type === 'int' || type === BUILTINS.int ? callValue(BUILTINS.int, [text]) : text;
      const earlier = this.values.get(name) ?? null;
      this.values.set(name, action === 'store' ? value : [...(isList(earlier) ? earlier : []), value]);
    }
  }
}
