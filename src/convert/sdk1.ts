import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PebbleError, type SourceLocation } from '../errors.js';
import { uuidFromBytes } from '../formats/uuid.js';
import { decodeC, withoutComments } from '../project/c-text.js';
import { usualCFiles } from '../project/porting/find.js';
import { SDK1_RESOURCE_MAP } from '../project/root.js';
import { readBytes } from '../system/files.js';
import { isRecord, locationAt, readJson } from '../system/json.js';

const APP_INFO = /(?<!define\s{1,20})\bPBL_APP_INFO(_SIMPLE)?\s*\(/;
const STRING = /"(?:[^"\\]|\\.)*"/g;
const MAX_MACRO_DEPTH = 8;
const MAX_ARGUMENT_LENGTH = 4000;

interface CFile {
  file: string;
  text: string;
}

function readC(root: string): CFile[] {
  return usualCFiles(root).map((file) => ({ file, text: withoutComments(decodeC(readBytes(file))) }));
}

/** An SDK 1 app with no resources has nothing but its C to show for it. */
export function declaresSdk1App(root: string): boolean {
  return readC(root).some(({ text }) => APP_INFO.test(text));
}

function macrosOf(files: readonly CFile[]): Map<string, string> {
  const lines = files.flatMap(({ text }) => [
    ...text.replaceAll('\\\n', ' ').matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(.*)$/gm),
  ]);
  return new Map(lines.toReversed().map(([, name = '', body = '']) => [name, body]));
}

function expand(text: string, macros: ReadonlyMap<string, string>): string {
  let result = text;
  for (let depth = 0; depth < MAX_MACRO_DEPTH && result.length < MAX_ARGUMENT_LENGTH; depth++) {
    result = result.replace(
      /"(?:[^"\\]|\\.)*"|\w+/g,
      (word) => macros.get(word)?.slice(0, MAX_ARGUMENT_LENGTH) ?? word,
    );
  }
  return result.trim();
}

/** The arguments of the call whose opening bracket is just before `text`. */
function argumentsOf(text: string): string[] {
  const args = [''];
  let depth = 0;
  for (const [token] of text.slice(0, MAX_ARGUMENT_LENGTH).matchAll(/"(?:[^"\\]|\\.)*"|[\s\S]/g)) {
    depth += Number(token === '(' || token === '{') - Number(token === ')' || token === '}');
    if (depth < 0) break;
    if (depth === 0 && token === ',') args.push('');
    else args[args.length - 1] += token;
  }
  return args;
}

function unreadable(what: string, where: SourceLocation): PebbleError {
  return new PebbleError(`The app's ${what} cannot be read from this PBL_APP_INFO.`, {
    where,
    hint: 'Write it out there, or in a plain #define, with no #if around it. Nothing was changed.',
  });
}

function textOf(argument: string, what: string, where: SourceLocation): string {
  const literals = argument.match(STRING);
  if (!literals || argument.replace(STRING, '').trim()) throw unreadable(what, where);
  const asBytes = Buffer.from(literals.map((literal) => literal.slice(1, -1)).join('')).toString('latin1');
  const resolved = asBytes.replace(/\\(?:x([\da-f]{1,2})|([0-7]{1,3})|(.))/gi, (_, hex, octal, letter) =>
    letter === undefined
      ? String.fromCharCode(Number.parseInt(hex ?? octal, hex ? 16 : 8))
      : letter.replace(/[nt]/, ' '),
  );
  return Buffer.from(resolved, 'latin1').toString();
}

function byteOf(argument: string, what: string, where: SourceLocation): number {
  const digits = /^[\s(]*(0x[\da-f]+|\d+)u?[\s)]*$/i.exec(argument)?.[1];
  if (!digits || Number(digits) > 255) throw unreadable(what, where);
  return Number(digits);
}

function readMedia(root: string, icon: string): unknown[] {
  const file = join(root, SDK1_RESOURCE_MAP);
  if (!existsSync(file)) return [];
  const { value, locate } = readJson(file);
  const media = isRecord(value) ? (value.media ?? []) : undefined;
  const hint = 'It needs a "media" list, whose items each have a "defName", a "type" and a "file".';
  if (!Array.isArray(media)) throw new PebbleError('This is not a resource map.', { where: locate(['media']), hint });
  return media.map((entry, index) => {
    const { defName, file: path, ...rest } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    if (typeof defName !== 'string' || typeof path !== 'string' || typeof rest.type !== 'string') {
      throw new PebbleError('This resource is incomplete.', { where: locate(['media', index]), hint });
    }
    // The files stay where they are, under resources/src.
    return {
      ...rest,
      name: defName,
      file: `src/${path}`,
      ...(icon === `RESOURCE_ID_${defName}` && { menuIcon: true }),
    };
  });
}

/** What an SDK 1 project says in its C and its resource map, as the appinfo.json that SDK 2 would have had. */
export function readSdk1AppInfo(root: string): Record<string, unknown> {
  const files = readC(root);
  const found = files.find(({ text }) => APP_INFO.test(text));
  const call = found && APP_INFO.exec(found.text);
  if (!found || !call) {
    throw new PebbleError("No C file in src has a PBL_APP_INFO, so the app's name and UUID are unknown.", {
      where: { file: join(root, SDK1_RESOURCE_MAP) },
      hint: 'Put back the file that has it. Nothing was changed.',
    });
  }
  const where = locationAt(found.file, found.text, call.index);
  const macros = macrosOf(files);
  const given = argumentsOf(found.text.slice(call.index + call[0].length)).map((argument) => expand(argument, macros));
  const [uuid = '', name = '', company = '', major = '', minor = '', icon = '', flags = ''] = call[1]
    ? [...given, '0']
    : given;
  const uuidBytes = uuid
    .replace(/^\{|,?\s*\}$/g, '')
    .split(',')
    .map((byte) => byteOf(byte, 'UUID', where));
  if (uuidBytes.length !== 16) throw unreadable('UUID', where);
  return {
    uuid: uuidFromBytes(Buffer.from(uuidBytes)),
    shortName: textOf(name, 'name', where),
    companyName: textOf(company, 'company', where),
    versionLabel: `${byteOf(major, 'version', where)}.${byteOf(minor, 'version', where)}`,
    watchapp: {
      watchface: flags.includes('APP_INFO_WATCH_FACE') || flags === '1',
      ...(flags.includes('VISIBILITY_HIDDEN') && { hiddenApp: true }),
      ...(flags.includes('SHOWN_ON_COMMUNICATION') && { onlyShownOnCommunication: true }),
    },
    resources: { media: readMedia(root, icon) },
  };
}
