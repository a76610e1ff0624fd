// Times `pebble build` and `pebble dev`. docs/building.md has the method.
//   node bench/build.js [--against COMMAND] [--runs N] [--only builds|growth|dev] [PROJECT...]
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { timeBuilds } from './build/builds.js';
import { timeDev } from './build/dev.js';
import { timeGrowth } from './build/growth.js';
import { pebble } from './build/measure.js';

const options = { against: { type: 'string' }, runs: { type: 'string', default: '5' }, only: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const runs = Number(values.runs);
if (!(runs >= 1)) throw new Error('--runs takes a number from 1 up.');
const wants = (part) => values.only === undefined || values.only === part;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'pebble-bench-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.env.PEBBLE_HOME = join(scratch, 'home');
// Extra certificates slow every start of Node, which would flatter a ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

console.log(
  `${availableParallelism()} x ${cpus()[0]?.model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}.`,
);
console.log(`Medians of ${runs}, for the whole process.`);

await pebble(['new-project', '--javascript', 'template'], scratch);
const template = join(scratch, 'template');

if (wants('builds')) {
  const copies = positionals.map((folder, index) => {
    const copy = join(scratch, String(index), basename(resolve(folder)));
    cpSync(folder, copy, { recursive: true });
    return copy;
  });
  await timeBuilds(copies.length > 0 ? copies : [template], { runs, against: values.against });
}
if (wants('growth')) await timeGrowth(scratch, runs);
if (wants('dev')) await timeDev(template, runs);
