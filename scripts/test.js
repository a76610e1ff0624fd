// Runs every *.test.ts under the given files or folders (default: test/). Node 20's runner has no globs.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith('--'));
const places = args.filter((arg) => !arg.startsWith('--'));

const files = (places.length > 0 ? places : ['test'])
  .flatMap((place) =>
    statSync(place).isDirectory() ? readdirSync(place, { recursive: true }).map((name) => join(place, name)) : [place],
  )
  .filter((file) => file.endsWith('.test.ts'));

const runner = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=3'];
// Tests reach only loopback, and extra certificates slow each of their thousand starts of Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
process.exitCode = spawnSync(process.execPath, [...runner, ...flags, ...files], { stdio: 'inherit', env }).status ?? 1;
