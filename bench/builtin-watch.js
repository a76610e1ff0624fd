// Measures the built-in watch: `node bench/builtin-watch.js`. It makes its own projects in a temporary folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const PEBBLE = fileURLToPath(new URL('../bin/pebble.js', import.meta.url));
const PLATFORMS = ['aplite', 'basalt', 'chalk', 'diorite', 'emery', 'flint', 'gabbro'];
const [ROUNDS, WATCHED_SECONDS, TICKS_PER_SECOND] = [5, 10, 100];

const ANIMATION = `#include <pebble.h>
static int s_frames;
static void draw(Layer *layer, GContext *ctx) {
  GRect bounds = layer_get_bounds(layer);
  graphics_fill_rect(ctx, bounds, 0, 0);
  graphics_context_set_stroke_color(ctx, GColorWhite);
  graphics_context_set_stroke_width(ctx, 3);
  for (int i = 0; i < 12; i++) {
    GPoint tip = gpoint_from_polar(bounds, GOvalScaleModeFitCircle, s_frames * 300 + i * TRIG_MAX_ANGLE / 12);
    graphics_draw_line(ctx, grect_center_point(&bounds), tip);
    graphics_draw_circle(ctx, tip, 9);
  }
  graphics_draw_text(ctx, "Animating", fonts_get_system_font(FONT_KEY_GOTHIC_28_BOLD), bounds, 0, 1, NULL);
  s_frames++;
}
static void update(Animation *animation, const AnimationProgress progress) { layer_mark_dirty(animation_get_context(animation)); }
static void report(void *unused) { APP_LOG(APP_LOG_LEVEL_INFO, "frames %d", s_frames); }
int main(void) {
  static const AnimationImplementation implementation = {.update = update};
  Window *window = window_create();
  layer_set_update_proc(window_get_root_layer(window), draw);
  window_stack_push(window, false);
  Animation *animation = animation_create();
  animation_set_implementation(animation, &implementation);
  animation_set_handlers(animation, (AnimationHandlers){0}, window_get_root_layer(window));
  animation_set_duration(animation, ANIMATION_DURATION_INFINITE);
  animation_schedule(animation);
  app_timer_register(${WATCHED_SECONDS}000, report, NULL);
  app_event_loop();
}`;

const folder = mkdtempSync(join(tmpdir(), 'pebble-bench-'));
// Extra certificates make every start of Node slower, and have nothing to do with the tool.
const env = {
  ...process.env,
  PEBBLE_HOME: join(folder, 'home'),
  PEBBLE_ENGINE: 'builtin',
  NODE_EXTRA_CA_CERTS: undefined,
};
const pebble = (cwd, ...args) =>
  execFileSync(process.execPath, [PEBBLE, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function project(name, flag, source) {
  pebble(folder, 'new-project', flag, name);
  if (source) writeFileSync(join(folder, name, 'src', 'c', `${name}.c`), source);
  pebble(join(folder, name), 'build');
  return join(folder, name);
}

/** Installs with logs, and gives the first match of `pattern` in them and how long it took to come. */
async function installUntil(cwd, platform, pattern) {
  const start = performance.now();
  const child = spawn(process.execPath, [PEBBLE, 'install', '--emulator', platform, '--logs'], {
    cwd,
    env,
    timeout: 60_000,
  });
  let seen = '';
  for await (const text of child.stdout.iterator({ destroyOnReturn: false })) {
    seen += text;
    if (pattern.test(seen)) break;
  }
  const milliseconds = performance.now() - start;
  child.kill('SIGINT');
  await once(child, 'exit');
  return { milliseconds, match: seen.match(pattern) };
}

/** Linux only. */
function emulatorCpuSeconds() {
  const [{ pid }] = JSON.parse(pebble(folder, 'emu-status', '--json'));
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

async function shareOfCore(waiting) {
  const [cpu, start] = [emulatorCpuSeconds(), performance.now()];
  await waiting();
  return `${((100_000 * (emulatorCpuSeconds() - cpu)) / (performance.now() - start)).toFixed(1)}% of a core`;
}

function timeOfNode() {
  const start = performance.now();
  execFileSync(process.execPath, ['-e', '0'], { env });
  return performance.now() - start;
}

try {
  const [hello, face, spin] = [
    project('hello', '--javascript'),
    project('face', '--watchface'),
    project('spin', '--simple', ANIMATION),
  ];
  for (const platform of PLATFORMS) {
    const [installs, nodes] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      installs.push((await installUntil(hello, platform, /The watch says/)).milliseconds);
      pebble(folder, 'kill');
      pebble(folder, 'wipe');
      nodes.push(timeOfNode());
    }
    const [install, node] = [median(installs), median(nodes)];
    console.log(
      `${platform}: from nothing running to a message each way, ${install.toFixed(0)} ms (${(install / node).toFixed(0)} times node -e 0)`,
    );
  }
  await installUntil(face, 'gabbro', /succeeded/);
  await sleep(WATCHED_SECONDS * 1000);
  console.log(`An idle watchface: ${await shareOfCore(() => sleep(60_000))}`);
  let frames;
  const busy = await shareOfCore(async () => {
    frames = Number((await installUntil(spin, 'gabbro', /frames (\d+)\n/)).match[1]);
  });
  console.log(`A full-screen animation on gabbro: ${frames / WATCHED_SECONDS} frames a second, ${busy}`);
} finally {
  pebble(folder, 'kill');
  rmSync(folder, { recursive: true, force: true });
}
