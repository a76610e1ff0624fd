// What npm runs to make the package from a checkout or a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

// `npm install -g GIT_URL` passes its -g on to the install that should have brought the build's tools.
if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
  const here = ['--global=false', '--location=project', '--prefix', root];
  node(process.env.npm_execpath, 'ci', ...here, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}
node('scripts/build.js', '--types');
