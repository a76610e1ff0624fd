import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PEBBLE = fileURLToPath(new URL('../../bin/pebble.js', import.meta.url));

/** Runs a program to its end, and gives what it printed. */
export function run(program, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    child.on('error', reject);
    child.on('close', (code) => (code === 0 ? resolve(output) : reject(new Error(`${program} failed:\n${output}`))));
  });
}

export function pebble(args, cwd) {
  return run(process.execPath, [PEBBLE, ...args], { cwd });
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Takes turns between the contenders, so that a noisy moment falls on all. Each gives its own time. */
export async function alternate(runs, contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round < runs; round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await contender());
  }
  return times.map(median);
}

/** Leaves no build folder and an empty cache. */
export function makeCold(project) {
  for (const folder of [join(project, 'build'), join(process.env.PEBBLE_HOME, 'cache')]) {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function timeColdBuild(project) {
  makeCold(project);
  return seconds(() => pebble(['build'], project));
}

export function printHeading(...cells) {
  console.log(`\n| ${cells.join(' | ')} |\n|${'---|'.repeat(cells.length)}`);
}

export function printRow(...cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? `${cell.toFixed(3)} s` : cell)).join(' | ')} |`);
}
