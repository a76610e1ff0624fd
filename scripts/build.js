// Bundles src/ into dist/. Each dynamic import becomes its own chunk, so a command loads only its own code.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

// Two thirds of archiver is copies of Node's own modules, and code for tar files and globs, which we never call.
const slimArchiver = {
  name: 'slim-archiver',
  setup(plugin) {
    plugin.onResolve({ filter: /^readable-stream$/ }, () => ({ path: 'node:stream', external: true }));
    plugin.onResolve({ filter: /^graceful-fs$/ }, () => ({ path: 'node:fs', external: true }));
    plugin.onResolve({ filter: /^(glob|readdir-glob|tar-stream|lazystream)$/ }, ({ path, importer }) =>
      /node_modules.archiver/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

const forNode = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Any other package is inlined: finding its many small files would take longer than running them.
  external: Object.keys(dependencies),
  logLevel: 'warning',
};

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
const { metafile } = await build({
  ...forNode,
  metafile: true,
  entryPoints: {
    cli: 'src/cli.ts',
    index: 'src/index.ts',
    emulator: 'src/emulator/background.ts',
    'blocking-request': 'src/phone/script/blocking-request.ts',
  },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  plugins: [slimArchiver],
  // Inlined CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});

// A plain `pebble build` starts from two bundles of its own: see src/cli/quick-build.ts.
const MODULE_URL = "const moduleUrl = require('node:url').pathToFileURL(__filename).href;";
const forQuickStart = {
  ...forNode,
  format: 'cjs',
  plugins: [slimArchiver],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'moduleUrl' },
};
await build({
  ...forQuickStart,
  entryPoints: ['src/cli/quick-build.ts'],
  outfile: 'dist/quick-build.cjs',
  banner: { js: `'use strict'; ${MODULE_URL}` },
});
await build({
  ...forQuickStart,
  entryPoints: ['src/cli/plain-build.ts'],
  outfile: 'dist/build.script.js',
  minifyWhitespace: true,
  banner: { js: `(function (module, require, __filename) { 'use strict'; ${MODULE_URL}` },
  footer: { js: '})' },
});
// V8 would otherwise leave each function uncompiled until its first call.
setFlagsFromString('--no-lazy');
const script = new Script(readFileSync(new URL('../dist/build.script.js', import.meta.url), 'utf8'));
setFlagsFromString('--lazy');
const bytecode = `../dist/build.${process.platform}-${process.arch}-${process.version}.bytecode`;
writeFileSync(new URL(bytecode, import.meta.url), script.createCachedData());

// Babel's package is 38 MB, of which this one file is all that runs.
copyFileSync(
  new URL('../node_modules/@babel/standalone/babel.min.js', import.meta.url),
  new URL('../dist/babel.cjs', import.meta.url),
);
const bundled = [...Object.keys(metafile.inputs), 'node_modules/@babel/standalone/babel.min.js'];
writeFileSync(new URL('../dist/LICENSES.txt', import.meta.url), licencesOf(bundled, root));

// What runs outside Node: in the sandbox, and in the browser.
await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/phone/guest/main.ts', out: 'guest/phone' },
    { in: 'src/simulator/rocky/guest/main.ts', out: 'guest/rocky' },
    ...['control.ts', 'control.css', 'control.html', 'closed.html'].map((name) => ({
      in: `src/emulator/pages/${name}`,
      out: `pages/${name.split('.')[0]}`,
    })),
  ],
  outdir: 'dist',
  bundle: true,
  format: 'iife',
  target: 'es2022',
  loader: { '.html': 'copy' },
  logLevel: 'warning',
});

// The library's declarations take longer than all of the above, and running the command does not need them.
if (process.argv.includes('--types')) {
  const tsc = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url));
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.library.json'], { cwd: root, stdio: 'inherit' });
}
