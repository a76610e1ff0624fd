// Runs each bundle on the built-in watch for five simulated minutes of seeded button presses, and lists its errors.
//   npx tsx bench/apps.ts PLATFORM APP.pbw...
// A bundle without that platform runs on its first.
import { basename } from 'node:path';
import { type AppBuild, readPbw } from '../src/formats/pbw.js';
import { platformNamed } from '../src/platforms.js';
import { LOG_LEVELS } from '../src/protocol/logs.js';
import { UTC } from '../src/simulator/device/calendar.js';
import { BUTTONS } from '../src/simulator/device/device.js';
import { AppManager, LAUNCH_REASON } from '../src/simulator/os/app-manager.js';
import { Buttons } from '../src/simulator/os/buttons.js';
import { BuiltinWatch } from '../src/simulator/watch.js';
import { seededRandom } from '../test/support/random.js';

const START = Date.parse('2024-03-05T10:57:30Z');
const [STEPS, STEP_MS] = [200, 1500];
const PRESSED = [BUTTONS.up, BUTTONS.down, BUTTONS.down, BUTTONS.select, BUTTONS.select, BUTTONS.back];

async function errorsOf(build: AppBuild): Promise<string[]> {
  const watch = new BuiltinWatch({ platform: platformNamed(build.platform), virtualTime: START, zone: UTC });
  const [apps, buttons, random] = [watch.device.use(AppManager), watch.device.use(Buttons), seededRandom(1)];
  const errors = new Set<string>();
  watch.device.on('log', ({ file, level, text }) => {
    if (file === 'builtin' && level === LOG_LEVELS.error) errors.add(text.toString());
  });
  watch.install(build);
  for (let step = 0; step < STEPS; step++) {
    const held = random.pick([100, 100, 100, 800]);
    await watch.run(STEP_MS - held);
    // A watchface takes no presses: they would only lead away from it.
    if (!apps.showsWatchface) buttons.hold(1 << random.pick(PRESSED));
    watch.advance(held);
    buttons.hold(0);
    apps.launch(build.header.uuid, { reason: LAUNCH_REASON.user });
  }
  watch.stop();
  return [...errors];
}

const [platform, ...paths] = process.argv.slice(2);
const counts = { clean: 0, reported: 0, stopped: 0 };
for (const path of paths) {
  const { builds } = readPbw(path);
  const errors = await errorsOf(builds.find((build) => build.platform === platform) ?? (builds[0] as AppBuild));
  const stopped = errors.some((text) => / fault! /.test(text));
  const outcome = stopped ? 'stopped' : errors.length > 0 ? 'reported' : 'clean';
  counts[outcome]++;
  console.log([`${outcome.padEnd(9)}${basename(path)}`, ...errors].join('\n    '));
}
console.log(`${counts.clean} clean, ${counts.reported} went on after a report, ${counts.stopped} were stopped.`);
