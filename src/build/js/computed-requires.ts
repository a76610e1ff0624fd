import { parse } from 'acorn';
import { walk } from './walk.js';

const OPTIONAL_ENDING = /(\/index\.js|\.js|\.json|\.ts)$/;

/**
 * For `require('./words/' + name)` esbuild writes a table of every file that could be meant. It leaves arrow functions
 * in it whatever the target, and knows files only by their whole names. This mends both, and moves no line.
 */
export function mendComputedRequires(code: string): string {
  const names = new Set<string>();
  let mended = '';
  let copied = 0;
  walk(parse(code, { ecmaVersion: 'latest' }), (node) => {
    if (node.type === 'ObjectExpression') names.clear();
    if (node.type !== 'Property' || node.key.type !== 'Literal' || node.value.type !== 'ArrowFunctionExpression')
      return true;
    const load = `function(){return ${code.slice(node.value.body.start, node.value.body.end)}}`;
    const whole = String(node.key.value);
    const short = load.includes('\n') ? whole : whole.replace(OPTIONAL_ENDING, '');
    const keys = new Set(names.has(short) ? [whole] : [whole, short]);
    names.add(short);
    mended += code.slice(copied, node.start) + [...keys].map((key) => `${JSON.stringify(key)}:${load}`).join(',');
    copied = node.end;
    return false;
  });
  return mended + code.slice(copied);
}
