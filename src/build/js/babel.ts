import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { messageOf, PebbleError } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import type { BuildCache } from '../state/cache.js';
import { toolIdentity } from '../state/record.js';
import { placeIn, type Script } from './script.js';
import { selfContainedFunctions } from './self-contained.js';

interface Babel {
  transform(code: string, options: object): { code: string; map: object };
}

export interface LoweringOptions {
  cache?: BuildCache;
  /** Functions may be turned into text and run elsewhere, as Clay does, so none may rely on a helper outside it. */
  selfContained?: boolean;
}

const UNWANTED_TRANSFORMS = [
  'transform-typeof-symbol', // makes every `typeof` call a helper
  'transform-function-name', // renames variables only to give functions names
  'transform-block-scoped-functions', // hides a sloppy script's functions from code outside their block
];

function runBabel(script: Script, selfContained: boolean): Buffer[] {
  const babel: Babel = createRequire(import.meta.url)(packageFile('dist', 'babel.cjs'));
  try {
    const { code, map } = babel.transform(script.code, {
      presets: [['env', { modules: false, exclude: UNWANTED_TRANSFORMS }]],
      plugins: selfContained ? [selfContainedFunctions] : [],
      // Only a file with `import` or `export` is strict.
      sourceType: 'unambiguous',
      parserOpts: { allowReturnOutsideFunction: true },
      sourceMaps: true,
      sourceFileName: basename(script.file),
      inputSourceMap: script.map !== undefined && JSON.parse(script.map),
      compact: false,
      highlightCode: false,
    });
    return [Buffer.from(code), Buffer.from(JSON.stringify(map))];
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    const reason = /^(?:unknown(?: file)?: )?(.*?)[.:]?(?: \(\d+:\d+\):?)?$/m.exec(messageOf(error))?.[1];
    const where = loc ? placeIn(script, loc.line, loc.column) : { file: script.file };
    throw new PebbleError(`This JavaScript cannot be read: ${reason}.`, { where, cause: error });
  }
}

/** Rewrites any modern syntax as ES5. Babel takes half a second to load, so results are kept file by file. */
export function lowerWithBabel(script: Script, { cache, selfContained = false }: LoweringOptions): Script {
  const key = ['lowered', toolIdentity(), basename(script.file), script.code, script.map, selfContained];
  const cached = cache?.get(key)?.blobs;
  const blobs = cached ?? runBabel(script, selfContained);
  if (!cached) cache?.set(key, { value: null, blobs });
  return { ...script, code: String(blobs[0]), map: String(blobs[1]) };
}
