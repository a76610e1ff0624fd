import type { ShellStep } from '../../project.js';
import { unsupported } from '../../script/limits.js';
import { commandText, NOT_FOUND_STATUS, outputOf, type StepResult, stepFailure } from '../../script/session.js';
import { ExceptionClass } from '../builtins.js';
import { str } from '../format.js';
import { getAttribute, splitLines, updateDict } from '../methods.js';
import {
  type Attributes,
  asText,
  type Callable,
  callValue,
  isTrue,
  itemsOf,
  type Keywords,
  NO_KEYWORDS,
  native,
  PyError,
  PyObject,
  tuple,
  type Value,
} from '../values.js';
import { readable, Writable } from './files.js';
import { fileNotFound, type Host, pathOf } from './host.js';

const [PIPE, STDOUT, DEVNULL] = [-1n, -2n, -3n];
const KNOWN_KEYWORDS =
  /^(args|cwd|env|shell|std(in|out|err)|input|check|capture_output|text|universal_newlines|encoding|errors|timeout|quiet|output|bufsize)$/;

export interface Finished extends StepResult {
  step: ShellStep;
  text: string;
}

/** Runs a command with the keywords that `subprocess` and waf share. A string is for the shell. */
export function execute(host: Host, command: Value | undefined, keywords: Keywords, captures = false): Finished {
  const unknown = [...keywords.keys()].find((name) => !KNOWN_KEYWORDS.test(name));
  if (unknown) throw unsupported(`the argument "${unknown}" of this command`);
  const [cwd, env, stdin, stdout, stderr] = ['cwd', 'env', 'stdin', 'stdout', 'stderr'].map((name) =>
    keywords.get(name),
  );
  const input = stdin instanceof PyObject ? callValue(getAttribute(stdin, 'read'), []) : keywords.get('input');
  const words = typeof command === 'string' ? command : itemsOf(command).map(asText);
  const step: ShellStep = {
    command: isTrue(keywords.get('shell')) && Array.isArray(words) ? (words[0] ?? '') : words,
    cwd: cwd ? pathOf(host, cwd) : host.cwd,
    where: host.where(),
  };
  const takesBoth = isTrue(keywords.get('capture_output'));
  const result = host.session.run(step, {
    capture: { stdout: captures || takesBoth || Boolean(stdout), stderr: takesBoth || Boolean(stderr) },
    input: input ? asText(input) : undefined,
    env: env
      ? Object.fromEntries([...updateDict(new Map(), env, NO_KEYWORDS)].map((pair) => pair.map(str)))
      : undefined,
  });
  if (stderr === STDOUT && result.stderr) result.stdout.push({ bytes: Buffer.from(result.stderr) });
  if (stdout instanceof Writable) stdout.add(result.stdout);
  if (stderr instanceof Writable) stderr.add([{ bytes: Buffer.from(result.stderr) }]);
  return { ...result, step, text: outputOf(result) };
}

/** A script that drops a failed command's status would go on to build from stale or missing files. */
function statusOf(host: Host, finished: Finished): bigint {
  if (finished.status !== 0 && host.discardsResult()) throw stepFailure(finished.step, finished);
  return BigInt(finished.status);
}

/** waf's `exec_command`, which gives the status. */
export function runIn(folder: string, host: Host, command: Value | undefined, keywords: Keywords): bigint {
  return statusOf(host, execute(host, command, new Map([['cwd', folder], ...keywords])));
}

export function commandError(types: string[], { step, status, text, stderr }: Finished): PyError {
  const reason = status === NOT_FOUND_STATUS ? 'needs a program that is not installed' : `failed with status ${status}`;
  const details = { returncode: BigInt(status), exit_code: BigInt(status), output: text, stdout: text, stderr };
  return new PyError(types, `\`${commandText(step).slice(0, 200)}\` ${reason}. ${stderr.slice(-2000)}`.trim(), details);
}

/** `os.system` and `os.popen`. */
export function shellFunctions(host: Host): Attributes {
  return {
    system: native('command', (command) => statusOf(host, execute(host, asText(command), NO_KEYWORDS)) << 8n),
    popen: native('command', (command) => readable(execute(host, asText(command), NO_KEYWORDS, true).text)),
  };
}

/** A process that the script feeds. Commands run from start to end in one go, so it starts once its input is known. */
function awaitingInput(start: (input: string) => PyObject): PyObject {
  let written = '';
  const process = new PyObject('Popen', {
    stdin: new Writable((parts) => {
      written += parts.map(({ bytes }) => bytes).join('');
    }),
  });
  const finishing = (method: string) =>
    native('input', (input = null) => {
      for (const [name, value] of start(written + (input === null ? '' : asText(input))).attributes)
        process.set(name, value);
      return callValue(process.get(method), []);
    });
  for (const method of ['communicate', 'wait']) process.set(method, finishing(method));
  return process;
}

export function subprocessModule(host: Host): PyObject {
  const starting =
    (finish: (finished: Finished, keywords: Keywords) => Value, captures = false): Callable =>
    ([given], keywords) => {
      const command = given ?? keywords.get('args');
      const isProgram = typeof command === 'string' && !isTrue(keywords.get('shell'));
      const finished = execute(host, isProgram ? [command] : command, keywords, captures);
      const { step, status } = finished;
      if (status === NOT_FOUND_STATUS && typeof step.command !== 'string') throw fileNotFound(step.command[0] ?? '');
      return finish(finished, keywords);
    };
  const checked = (finished: Finished): Finished => {
    if (finished.status !== 0) throw commandError(['CalledProcessError', 'SubprocessError'], finished);
    return finished;
  };
  const run = starting((finished, keywords) => {
    const { text, stderr } = isTrue(keywords.get('check')) ? checked(finished) : finished;
    return new PyObject('CompletedProcess', { returncode: statusOf(host, finished), stdout: text, stderr });
  });
  const startAtOnce = starting((finished) => {
    const { text, stderr } = finished;
    const status = native('', () => statusOf(host, finished));
    const streams = { stdout: readable(text), stderr: readable(stderr) };
    const communicate = native('', () => tuple([text, stderr]));
    return new PyObject('Popen', {
      ...streams,
      communicate,
      wait: status,
      poll: status,
      returncode: statusOf(host, finished),
    });
  });
  const Popen: Callable = (args, keywords) =>
    keywords.get('stdin') === PIPE
      ? awaitingInput((input) => startAtOnce(args, new Map([...keywords, ['input', input]])) as PyObject)
      : startAtOnce(args, keywords);
  return new PyObject('subprocess', {
    PIPE,
    STDOUT,
    DEVNULL,
    CalledProcessError: new ExceptionClass(['CalledProcessError', 'SubprocessError']),
    SubprocessError: new ExceptionClass(['SubprocessError']),
    call: starting((finished) => statusOf(host, finished)),
    check_call: starting((finished) => BigInt(checked(finished).status)),
    check_output: starting((finished) => checked(finished).text, true),
    getoutput: native('cmd', (command) =>
      execute(host, asText(command), new Map([['stderr', STDOUT]]), true).text.trimEnd(),
    ),
    run,
    Popen,
  });
}

function shArguments(args: Value[], keywords: Keywords): string[] {
  const options = [...keywords].flatMap(([name, value]) => {
    if (name.startsWith('_') || value === false) return [];
    const flag = name.length === 1 ? `-${name}` : `--${name.replaceAll('_', '-')}`;
    return value === true ? [flag] : name.length === 1 ? [flag, str(value)] : [`${flag}=${str(value)}`];
  });
  return [...args.flatMap((arg) => (Array.isArray(arg) ? arg : [arg])).map(str), ...options];
}

/** A program as the `sh` package offers it: called like a function, with subcommands as attributes. */
class ShCommand extends PyObject {
  constructor(
    private readonly host: Host,
    private readonly words: string[],
  ) {
    super('sh.Command', {
      bake: (args, keywords) => new ShCommand(host, [...words, ...shArguments(args, keywords)]),
      __call__: (args, keywords) => this.run(args, keywords),
    });
  }

  override get(name: string): Value {
    return super.get(name) ?? new ShCommand(this.host, [...this.words, name]);
  }

  private run(args: Value[], keywords: Keywords): Value {
    const unknown = [...keywords.keys()].find((name) => /^_(?!(tty_out|err_to_out|cwd|out|in|iter)$)/.test(name));
    if (unknown) throw unsupported(`the argument "${unknown}" of this command`);
    const [cwd = null, input = null, out = null] = ['_cwd', '_in', '_out'].map((name) => keywords.get(name));
    const options = new Map(
      Object.entries({
        cwd,
        input,
        stderr: isTrue(keywords.get('_err_to_out')) ? STDOUT : PIPE,
        stdout: out instanceof Writable ? out : PIPE,
      }),
    );
    const finished = execute(this.host, [...this.words, ...shArguments(args, keywords)], options);
    if (finished.status === NOT_FOUND_STATUS) throw commandError(['CommandNotFound'], finished);
    if (finished.status !== 0) throw commandError([`ErrorReturnCode_${finished.status}`, 'ErrorReturnCode'], finished);
    if (typeof out === 'string') {
      this.host.session.workspace.open(pathOf(this.host, out), finished.step.where).parts.push(...finished.stdout);
    }
    return keywords.has('_iter') ? splitLines(finished.text) : finished.text;
  }
}

/** Any name can be imported from it. Whether that program is installed matters only once it is called. */
export class ShModule extends PyObject {
  constructor(private readonly host: Host) {
    super('sh', { Command: native('path', (path) => new ShCommand(host, [asText(path)])) });
  }

  override get(name: string): Value {
    if (/^(CommandNotFound|ErrorReturnCode(_\d+)?)$/.test(name)) return new ExceptionClass([name]);
    return super.get(name) ?? new ShCommand(this.host, [name]);
  }
}
