// What npm runs to make the package from a checkout or a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

// npm passes -g on to the install that prepares a clone. That brings none of the build's tools, and unless it is told
// to copy, it replaces the package being installed with a link to the clone, which is about to be deleted.
const { npm_config_global, npm_config_install_links } = process.env;
if (npm_config_global === 'true' && npm_config_install_links !== 'true' && /_cacache.tmp.git-clone/.test(root)) {
  console.error('To install pebble globally from a git URL, run: npm install -g --install-links URL');
  process.exit(1);
}
if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
  const here = ['--global=false', '--location=project', '--prefix', root];
  node(process.env.npm_execpath, 'ci', ...here, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}
node('scripts/build.js', '--types');
