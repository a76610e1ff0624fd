import { runInNewContext } from 'node:vm';
import { parse } from 'acorn';
import { build, sampleProject } from './builds.js';

/** Runs a script, which must be ES5, with a phone that does nothing. Gives what it logged, and its globals. */
export function runScript(code: string, extras = {}) {
  parse(code, { ecmaVersion: 5 });
  const logged: unknown[] = [];
  const Pebble = { addEventListener() {}, removeEventListener() {} };
  const globals: Record<string, unknown> = { Pebble, console: { log: (value) => logged.push(value) }, ...extras };
  runInNewContext(code, globals);
  return { logged, globals };
}

export function scriptProject(scripts: Record<string, unknown>, pebble = {}, others = {}) {
  const files = Object.entries(scripts).map(([name, text]) => [`src/pkjs/${name}`, text]);
  return sampleProject({ ...Object.fromEntries(files), ...others }, { enableMultiJS: true, ...pebble });
}

export async function buildAndRun(root: string) {
  const built = await build(root);
  const code = built.zip.read('pebble-js-app.js').toString();
  return { ...built, code, ...runScript(code) };
}

/** A problem as "file:line:column message", with the file's base name. */
export function brief({ where, message }) {
  return `${[where?.file.split(/[/\\]/).at(-1), where?.line, where?.column].filter(Boolean).join(':')} ${message}`;
}
