import { matchesWildcard } from '../../glob.js';
import { unsupported } from '../../script/limits.js';
import { shellQuote, simpleCommands } from '../../script/shell-words.js';
import { BUILTINS, exit } from '../builtins.js';
import { keyError, str } from '../format.js';
import { getAttribute, updateDict } from '../methods.js';
import {
  type Attributes,
  asText,
  callValue,
  ignored,
  itemsOf,
  native,
  PyObject,
  tuple,
  type Value,
} from '../values.js';
import { bytesOf, opener, terminal } from './files.js';
import type { Host } from './host.js';
import { jsonModule } from './json.js';
import { globModule, osModule } from './os.js';
import { pathlibModule } from './pathlib.js';
import { ShModule, subprocessModule } from './processes.js';
import { regexModule } from './regex.js';
import { shutilModule } from './shutil.js';
import { datetimeModule, timeModule } from './time.js';
import {
  copyModule,
  functoolsModule,
  hashlibModule,
  itertoolsModule,
  loggingModule,
  mathModule,
  platformModule,
  textwrapModule,
} from './utilities.js';

function sysModule(host: Host): PyObject {
  return new PyObject('sys', {
    path: host.modulePath,
    argv: ['waf', 'configure', 'build', ...(host.session.options.scriptArguments ?? [])],
    executable: 'python3',
    platform: process.platform,
    version_info: tuple([3n, 11n, 0n]),
    stdout: terminal(host),
    stderr: terminal(host),
    exit,
  });
}

function splitWords(text: Value | undefined): Value {
  const commands = simpleCommands(asText(text));
  if (!commands || commands.length > 1 || commands[0]?.output) throw unsupported('shlex.split() of this text');
  return commands[0]?.words ?? [];
}

function template(text: Value | undefined): PyObject {
  const substitute =
    (isSafe: boolean): Value =>
    (args, keywords) => {
      const values = updateDict(new Map(), args[0], keywords);
      return asText(text).replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (whole, bare, braced) => {
        const name = bare ?? braced;
        if (name && !values.has(name) && !isSafe) throw keyError(name);
        return name ? str(values.has(name) ? values.get(name) : whole) : '$';
      });
    };
  return new PyObject('Template', { substitute: substitute(false), safe_substitute: substitute(true) });
}

const matches = (name: Value | undefined, pattern: Value | undefined) => matchesWildcard(asText(pattern), asText(name));

const quote = native('string safe', (text, safe = '/') =>
  asText(text).replace(/[^\w.~-]/gu, (character) =>
    asText(safe).includes(character)
      ? character
      : Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  ),
);

/** The parts of Python's library that build scripts use, each made when it is first imported. */
export const LIBRARY: Record<string, (host: Host) => PyObject> = {
  os: osModule,
  sys: sysModule,
  re: regexModule,
  json: jsonModule,
  glob: globModule,
  time: timeModule,
  datetime: datetimeModule,
  shutil: shutilModule,
  pathlib: pathlibModule,
  subprocess: subprocessModule,
  hashlib: hashlibModule,
  math: mathModule,
  textwrap: textwrapModule,
  copy: copyModule,
  itertools: itertoolsModule,
  functools: functoolsModule,
  platform: platformModule,
  logging: loggingModule,
  distutils: (host) => {
    const spawn = new PyObject('distutils.spawn', { find_executable: getAttribute(shutilModule(host), 'which') });
    return new PyObject('distutils', { spawn });
  },
  urllib: () => new PyObject('urllib', { quote, parse: new PyObject('urllib.parse', { quote }) }),
  base64: () => new PyObject('base64', { b64encode: native('s', (text) => bytesOf(text).toString('base64')) }),
  sh: (host) => new ShModule(host),
  io: (host) => new PyObject('io', { open: opener(host) }),
  codecs: (host) => new PyObject('codecs', { open: opener(host) }),
  errno: () => new PyObject('errno', { ENOENT: 2n, EEXIST: 17n }),
  string: () => new PyObject('string', { Template: native('template', template) }),
  collections: () => new PyObject('collections', { OrderedDict: BUILTINS.dict ?? null }),
  pprint: () => new PyObject('pprint', { pprint: ignored }),
  shlex: () =>
    new PyObject('shlex', { split: native('s', splitWords), quote: native('s', (text) => shellQuote(asText(text))) }),
  fnmatch: () =>
    new PyObject('fnmatch', {
      fnmatch: native('name pat', matches),
      filter: native('names pat', (names, pattern) => itemsOf(names).filter((name) => matches(name, pattern))),
    }),
};

/** The built-in names that reach outside the script. */
export function hostBuiltins(host: Host): Attributes {
  return {
    open: opener(host),
    print: (args, keywords) => {
      const text = args.map(str).join(asText(keywords.get('sep') ?? ' ')) + asText(keywords.get('end') ?? '\n');
      return callValue(getAttribute(keywords.get('file') ?? terminal(host), 'write'), [text]);
    },
  };
}
