// Installs what this checkout lacks: npm packages, and on Debian or Ubuntu the system's. With --tests, the tests' too.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function answers(program, ...args) {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

function hasNewlib() {
  const { stdout } = spawnSync('arm-none-eabi-gcc', ['-print-file-name=libc.a'], { encoding: 'utf8' });
  return existsSync(stdout?.trim() ?? '');
}

const TO_BUILD = {
  'gcc-arm-none-eabi': () => answers('arm-none-eabi-gcc', '--version'),
  'libnewlib-arm-none-eabi': hasNewlib,
};

// A test that needs one of these is skipped without it.
const TO_TEST = {
  'qemu-user': () => answers('qemu-arm', '--version'),
  chromium: () => answers('chromium', '--version'),
  socat: () => answers('socat', '-V'),
  zsh: () => answers('zsh', '--version'),
  fish: () => answers('fish', '--version'),
};

function run(program, ...args) {
  console.log(`> ${program} ${args.join(' ')}`);
  const { status } = spawnSync(program, args, { cwd: root, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

function missing(packages) {
  return Object.keys(packages).filter((name) => !packages[name]());
}

function installSystemPackages(names) {
  const aptGet = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  run(...aptGet, 'update', '-qq');
  run(...aptGet, 'install', '-y', '-qq', '--no-install-recommends', ...names);
}

if (!existsSync(new URL('../node_modules/.package-lock.json', import.meta.url))) {
  run('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
}
const wanted = [...missing(TO_BUILD), ...(process.argv.includes('--tests') ? missing(TO_TEST) : [])];
if (wanted.length > 0 && answers('apt-get', '--version')) installSystemPackages(wanted);
else if (wanted.length > 0)
  console.log(`Not installed: ${wanted.join(', ')}. \`pebble doctor\` says how to get the compiler.`);
