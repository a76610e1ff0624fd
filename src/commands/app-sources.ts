// Finds the files that turn an app's crash addresses and script lines into places in its source.
import { existsSync, statSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, join } from 'node:path';
import { buildFolder, elfPath } from '../build/paths.js';
import { PebbleError } from '../errors.js';
import { readElf } from '../formats/elf.js';
import type { AppBuild, Pbw } from '../formats/pbw.js';
import { readSymbols, type Symbols } from '../formats/symbols.js';
import type { Platform } from '../platforms.js';
import { enclosingProject } from '../project/root.js';
import { readBytes } from '../system/files.js';
import type { LogSources, ProcessKind } from '../ui/log-sources.js';
import { displayPath } from '../ui/output.js';

const NO_LINES = 'There are no source lines for this crash';

/** Reads a file when it is first needed, and again whenever a build has replaced it. */
function whenChanged<T>(read: (path: string) => T): (path: string) => T {
  const known = new Map<string, { changed?: number; value: T }>();
  return (path) => {
    const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    const last = known.get(path);
    const current = last && last.changed === changed ? last : { changed, value: read(path) };
    known.set(path, current);
    return current.value;
  };
}

/** A map that cannot be read leaves lines as the phone sent them. */
function parseSourceMap(text: () => string | undefined): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(text() ?? ''));
  } catch {
    return undefined;
  }
}

function holdsCodeOf(elf: Buffer, binary: Buffer): boolean {
  const code = readElf(elf).section('.text');
  return code?.data.equals(binary.subarray(code.address, code.address + code.data.length)) ?? false;
}

/** With the binary that was installed, an ELF file of another build is refused: its lines would mislead. */
function symbolsIn(path: string, installed?: Buffer): Symbols | string {
  try {
    const elf = readBytes(path);
    if (!installed || holdsCodeOf(elf, installed)) return readSymbols(elf);
    return `${NO_LINES}: ${displayPath(path)} is from another build. Install the app again.`;
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    return `${NO_LINES}: ${displayPath(path)} is missing or unreadable. Build the project and install it again.`;
  }
}

/** For an app that has just been installed from the file `pbw.label`. */
export function sourcesOfBundle(pbw: Pbw, build: AppBuild): LogSources {
  const root = enclosingProject(dirname(pbw.label)) ?? enclosingProject('.');
  const readers = {
    app: whenChanged((path) => symbolsIn(path, build.binary)),
    worker: whenChanged((path) => symbolsIn(path, build.worker)),
  };
  const map = parseSourceMap(() => pbw.jsSourceMap);
  const { shortName, longName } = pbw.appInfo;
  return {
    uuid: pbw.uuid,
    names: [pbw.name, shortName, longName].filter((name) => typeof name === 'string'),
    symbols: (kind) =>
      root ? readers[kind](elfPath(root, build.platform, kind)) : `${NO_LINES}: run this in the app's project.`,
    phoneMap: () => map,
  };
}

/** For whichever build of the project in this folder is on the watch. Undefined outside a readable project. */
export async function sourcesOfProject(platform: Platform | undefined): Promise<LogSources | undefined> {
  const root = enclosingProject('.');
  if (!root || !platform) return undefined;
  const { readManifest } = await import('../project/manifest.js');
  const symbolsAt = whenChanged(symbolsIn);
  const mapAt = whenChanged((path) => parseSourceMap(() => readBytes(path).toString()));
  const elfOf = (kind: ProcessKind) => {
    const own = elfPath(root, platform.name, kind);
    return [own, ...platform.alsoRuns.map((name) => elfPath(root, name, kind))].find((path) => existsSync(path)) ?? own;
  };
  try {
    const { uuid = '', displayName, appInfo } = readManifest(root, () => {});
    return {
      uuid,
      names: [displayName, appInfo.longName].filter((name) => typeof name === 'string'),
      symbols: (kind) => symbolsAt(elfOf(kind)),
      phoneMap: () => mapAt(join(buildFolder(root), 'pebble-js-app.js.map')),
    };
  } catch (error) {
    // Logs are still worth having while package.json is being edited.
    if (error instanceof PebbleError) return undefined;
    throw error;
  }
}
