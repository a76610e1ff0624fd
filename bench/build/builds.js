import { appendFileSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { alternate, makeCold, PEBBLE, pebble, printHeading, printRow, run, seconds, timeColdBuild } from './measure.js';

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log("peak",process.resourceUsage().maxRSS))';

/** Every compile of every platform, as gcc's own command lines. */
async function compilesOf(project) {
  const platforms = [...(await pebble(['build'], project)).matchAll(/^(\w+) +[\d,]+ of \d+ KB/gm)].map(
    ([, name]) => name,
  );
  const compiles = [];
  for (const platform of platforms) {
    await pebble(['compile-commands', '--platform', platform], project);
    compiles.push(...JSON.parse(readFileSync(join(project, 'compile_commands.json'), 'utf8')));
  }
  rmSync(join(project, 'compile_commands.json'));
  return compiles;
}

function runCompiles(compiles) {
  const queue = [...compiles];
  const work = async (_, worker) => {
    for (let entry = queue.shift(); entry; entry = queue.shift()) {
      const [program, ...args] = entry.arguments;
      await run(program, [...args, '-o', `bench-${worker}.o`], { cwd: entry.directory });
    }
  };
  return Promise.all(Array.from({ length: availableParallelism() }, work));
}

let edits = 0;

/** Changes the object as well as the text, so that it has to be linked again. */
function edit(file) {
  appendFileSync(file, `\nint benchmark_edit_${++edits}(void) { return ${edits}; }\n`);
}

function gccAlone(compiles, main) {
  return {
    cold: () => seconds(() => runCompiles(compiles)),
    edited: () => seconds(() => runCompiles(compiles.filter(({ file }) => file === main))),
  };
}

/** The other tool works in a copy, so that neither meets the other's build folder. */
function otherTool(command, project, main) {
  const copy = join(dirname(project), 'other', basename(project));
  cpSync(project, copy, { recursive: true });
  const timeBuild = () => seconds(() => run(command, [], { cwd: copy, shell: true }));
  return {
    cold() {
      rmSync(join(copy, 'build'), { recursive: true, force: true });
      return timeBuild();
    },
    edited() {
      edit(join(copy, relative(project, main)));
      return timeBuild();
    },
    unchanged: timeBuild,
  };
}

async function timeProject(project, { runs, against }) {
  const compiles = await compilesOf(project);
  const main = compiles.find(({ file }) => /\bmain\s*\(/.test(readFileSync(file, 'utf8')))?.file ?? compiles[0].file;
  const baseline = against ? otherTool(against, project, main) : gccAlone(compiles, main);
  const timeBuild = () => seconds(() => pebble(['build'], project));
  const name = basename(project);
  const compare = (title, [ours, theirs]) =>
    printRow(`${name}, ${title}`, ours, theirs, (theirs / ours).toFixed(1), '');

  compare('cold', await alternate(runs, [() => timeColdBuild(project), baseline.cold]));
  const timeEdit = () => {
    edit(main);
    return timeBuild();
  };
  compare(`${basename(main)} edited`, await alternate(runs, [timeEdit, baseline.edited]));

  const timeNode = () => seconds(() => run(process.execPath, ['-e', '0']));
  const [ours, node] = await alternate(runs * 4, [timeBuild, timeNode]);
  const [theirs] = baseline.unchanged ? await alternate(runs, [baseline.unchanged]) : [];
  const versus = theirs ? [theirs, (theirs / ours).toFixed(1)] : ['', ''];
  printRow(`${name}, no change`, ours, ...versus, `${(ours / node).toFixed(2)} times \`node -e 0\``);

  makeCold(project);
  const output = await run(process.execPath, ['--import', REPORT_MEMORY, PEBBLE, 'build', '-v'], { cwd: project });
  const megabytes = Math.round(Number(/^peak (\d+)/m.exec(output)?.[1]) / 1024);
  const shared = `${output.match(/^compile /gm)?.length} compiles for ${compiles.length}`;
  printRow(`${name}, work when cold`, '', '', '', `${shared}; ${megabytes} MB at most`);
}

export async function timeBuilds(projects, options) {
  printHeading('Case', 'pebble', options.against ? 'Other tool' : 'gcc alone', 'Times faster', 'Notes');
  for (const project of projects) await timeProject(project, options);
}
