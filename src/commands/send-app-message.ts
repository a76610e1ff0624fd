import { existsSync } from 'node:fs';
import { bundlePath } from '../build/paths.js';
import { UsageError } from '../errors.js';
import { readPbw } from '../formats/pbw.js';
import { numberMessageKeys } from '../project/message-keys.js';
import type { Manifest } from '../project/project.js';
import { integerTuple, type Tuple, tupleOf } from '../protocol/app-message.js';
import { AppMessageRefused, sendAppMessage as send } from '../services/app-message.js';
import { getRunningApp } from '../services/run-state.js';
import { readBytes } from '../system/files.js';
import { choiceHint } from '../system/suggest.js';
import { printSuccess } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';
import { targetApp } from './target-app.js';

const WHOLE_NUMBER = /^[-+]?(\d+|0x[\da-f]+)$/i;
const RANGES = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1] } as const;

function parseWhole(text: string): number {
  if (!WHOLE_NUMBER.test(text)) return Number.NaN;
  const size = Number(text.replace(/^[-+]/, ''));
  return text.startsWith('-') ? -size : size;
}

function integer(type: keyof typeof RANGES) {
  return (key: number, text: string): Tuple => {
    const [lowest, highest] = RANGES[type];
    const value = parseWhole(text);
    if (value >= lowest && value <= highest) return integerTuple(key, type, value);
    throw new UsageError(`"${text}" does not suit --${type}.`, {
      hint: `Give a whole number from ${lowest} to ${highest}.`,
    });
  };
}

function hexTuple(key: number, text: string): Tuple {
  const digits = text.replace(/^0x|\s/gi, '');
  if (/^([\da-f]{2})*$/i.test(digits)) return tupleOf(key, Buffer.from(digits, 'hex'));
  throw new UsageError(`"${text}" does not suit --bytes.`, {
    hint: 'Give two hex digits for each byte, as in 3=DEADBEEF.',
  });
}

const KINDS = {
  int: integer('int'),
  uint: integer('uint'),
  string: tupleOf,
  bytes: hexTuple,
  bytesFile: (key: number, path: string) => tupleOf(key, readBytes(path)),
};

type Kind = keyof typeof KINDS;
type MessageFlags = ConnectionFlags & Partial<Record<Kind, string[]>> & { appUuid?: string };

/** The last build's numbers are those on the watch, and only they allow for the keys of packages. */
function keyNumbers(manifest: Manifest): Record<string, number> {
  const built = [false, true].map((debug) => bundlePath(manifest.root, { debug })).find((path) => existsSync(path));
  if (built) return readPbw(built).messageKeys;
  if (Object.keys(manifest.dependencies).length === 0) return numberMessageKeys(manifest).messageKeys;
  throw new UsageError("This project's key numbers depend on its packages.", { hint: 'Run `pebble build` first.' });
}

/** A number, a name, or NAME[2] for the third key of a block. */
function keyNumber(text: string, manifest: Manifest | undefined): number {
  const number = parseWhole(text);
  if (number >= RANGES.int[0] && number <= RANGES.uint[1]) return number >>> 0;
  if (!manifest) {
    throw new UsageError(`The key "${text}" is not a 32-bit number.`, { hint: "Names work inside the app's project." });
  }
  const [, name = text, index = 0] = /^(.+)\[(\d{1,9})\]$/.exec(text) ?? [];
  const keys = keyNumbers(manifest);
  if (Object.hasOwn(keys, name)) return ((keys[name] as number) + Number(index)) >>> 0;
  const names = Object.keys(keys);
  throw new UsageError(`The app has no message key "${name}".`, {
    hint:
      names.length > 0 ? choiceHint(name, names) : 'Add it to messageKeys in package.json, and install the app again.',
  });
}

function tuplesOf(flags: MessageFlags, manifest: Manifest | undefined): Tuple[] {
  const tuples = new Map<number, Tuple>();
  for (const kind of Object.keys(KINDS) as Kind[]) {
    for (const entry of flags[kind] ?? []) {
      const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
      if (!name)
        throw new UsageError(`"${entry}" is not KEY=VALUE.`, {
          hint: 'For example: --int 1=42 --string greeting=hello',
        });
      const key = keyNumber(name, manifest);
      if (tuples.has(key))
        throw new UsageError(`The key ${name} is given twice.`, { hint: 'A message holds each key once.' });
      tuples.set(key, KINDS[kind](key, value));
    }
  }
  if (tuples.size > 0) return [...tuples.values()];
  throw new UsageError('There is nothing to send.', { hint: 'Give --int, --uint, --string, --bytes or --bytes-file.' });
}

export function sendAppMessage(flags: MessageFlags): Promise<void> {
  const { uuid, manifest } = targetApp(flags.appUuid);
  const tuples = tuplesOf(flags, manifest);
  return withWatch(flags, async ({ connection }) => {
    await send(connection, { app: uuid, tuples }).catch(async (error) => {
      const running = error instanceof AppMessageRefused && (await getRunningApp(connection).catch(() => undefined));
      if (!running || running === uuid) throw error;
      throw new AppMessageRefused(
        `The watch refused the message, because ${manifest?.displayName ?? uuid} is not running.`,
        {
          hint: `The app in front is ${running}. Open yours on the watch, or run \`pebble install\`.`,
        },
      );
    });
    printSuccess('The app acknowledged the message.');
  });
}
