import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { runApp } from '../simulator/support.js';
import { pebble } from '../support/cli.js';
import { appInfo, load, projectWith } from '../support/projects.js';

const OLD_APP = `#include <pebble.h>
static void fill(Layer *layer, GContext *ctx) { graphics_fill_rect(ctx, GRect(0, 0, 70, 200), 0, GCornerNone); }
int main(void) {
  Window *window = window_create();
  Layer *half = layer_create(GRect(0, 0, 200, 200));
  layer_set_update_proc(half, fill);
  layer_add_child(window_get_root_layer(window), half);
  GBitmap *picture = gbitmap_create_blank(GSize(300, 20), GBitmapFormat1Bit);
  InverterLayer *bar = inverter_layer_create((GRect){{-5, 80}, picture->bounds.size});
  layer_add_child(half, inverter_layer_get_layer(bar));
  window_stack_push(window, false);
  app_event_loop();
}`;

test("an appinfo.json project keeps InverterLayer and a bitmap's bounds, with warnings", async () => {
  const platforms = ['aplite', 'chalk'] as const;
  const root = projectWith({ 'appinfo.json': appInfo({ targetPlatforms: platforms }), 'src/c/main.c': OLD_APP });
  const { code, output } = await pebble(['build'], { cwd: root });
  assert.equal(code, 0, output);
  assert.match(output, /main\.c:9:\d+: warning: .*InverterLayer is from an old SDK/);
  assert.match(output, /main\.c:9:\d+: warning: .*gbitmap_get_bounds/);
  for (const platform of platforms) {
    const app = runApp(join(root, 'build', `${basename(root)}.pbw`), platform);
    app.wait(500);
    const { width, pixels } = app.screen();
    const isDark = (x: number, y: number) => (pixels[y * width + x] & 0x3f) === 0;
    const sides = [79, 80, 99, 100].map((y) => (isDark(69, y) ? 'L' : '') + (isDark(70, y) ? 'R' : ''));
    assert.deepEqual(sides, ['L', 'R', 'R', 'L'], platform);
  }

  assert.equal((await pebble(['convert-project'], { cwd: root })).code, 0);
  assert.deepEqual((await load(root)).chalk.main.defines, ['PBL_OLD_INVERTER_LAYER', 'PBL_OLD_BITMAP_BOUNDS']);
});

test("a project's own versions of them are left alone", async () => {
  const own = 'typedef struct { int x; } InverterLayer;\nstruct GBitmap { GRect bounds; };';
  const root = projectWith({ 'appinfo.json': appInfo(), 'src/c/main.c': OLD_APP, 'src/own.h': own });
  assert.deepEqual((await load(root)).basalt.main.defines, []);
});

test("SDK 2's includes still work, and a project's own time.h is still found", async () => {
  const root = projectWith({
    'appinfo.json': appInfo(),
    'src/time.h': '#define NOON 12\n',
    'src/c/hour.c': `#include <time.h>\nint hour(struct tm *now);\n#include <pebble.h>\n#include "resource_ids.auto.h"
int hour(struct tm *now) { return now->tm_hour % NOON; }`,
  });
  const { code, output } = await pebble(['build', '--werror'], { cwd: root });
  assert.equal(code, 0, output);
});
