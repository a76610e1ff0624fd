import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { packageFile } from '../../../src/package-root.js';
import { fuzz } from '../../support/fuzz.js';
import { buildApp, runApp } from '../support.js';
import { rawResources } from './scenes-app.js';

// The first byte of resource 1 chooses what the app does with resource 2, each time that it is drawn.
const SOURCE = `
#include <pebble.h>
#define LOG(...) APP_LOG(APP_LOG_LEVEL_INFO, __VA_ARGS__)
static const GRect BOX = {{0, 0}, {60, 60}};

static void use_as_everything(GContext *ctx) {
  GBitmap *bitmap = gbitmap_create_with_resource(2);
  graphics_draw_bitmap_in_rect(ctx, bitmap, BOX);
  if (bitmap) graphics_draw_rotated_bitmap(ctx, bitmap, GPoint(3, 3), 999, GPoint(20, 20));
  gbitmap_destroy(bitmap);
  GBitmapSequence *animation = gbitmap_sequence_create_with_resource(2);
  bitmap = gbitmap_create_blank(BOX.size, GBitmapFormat8Bit);
  for (int i = 0; i < 7; i++) gbitmap_sequence_update_bitmap_next_frame(animation, bitmap, NULL);
  gbitmap_sequence_destroy(animation);
  gbitmap_destroy(bitmap);
  GDrawCommandImage *image = gdraw_command_image_create_with_resource(2);
  gdraw_command_image_draw(ctx, image, GPointZero);
  gdraw_command_image_destroy(image);
  GDrawCommandSequence *frames = gdraw_command_sequence_create_with_resource(2);
  gdraw_command_frame_draw(ctx, frames, gdraw_command_sequence_get_frame_by_elapsed(frames, 70), GPointZero);
  gdraw_command_sequence_destroy(frames);
  GFont font = fonts_load_custom_font(resource_get_handle(2));
  graphics_draw_text(ctx, "10:45 and on", font, BOX, GTextOverflowModeFill, GTextAlignmentCenter, NULL);
  fonts_unload_custom_font(font);
  LOG("heap %d", heap_bytes_used());
}

static void draw(Layer *layer, GContext *ctx) {
  uint8_t choice;
  resource_load(resource_get_handle(1), &choice, 1);
  if (choice == 'e') use_as_everything(ctx);
  if (choice == 's') {
    GBitmap *sheet = gbitmap_create_with_resource(2), *part = gbitmap_create_as_sub_bitmap(sheet, BOX);
    gbitmap_destroy(sheet);
    graphics_draw_bitmap_in_rect(ctx, part, BOX);
  }
  if (choice == 'd') {
    GBitmap *bitmap = gbitmap_create_with_resource(2);
    for (int i = 0; i < 2; i++) gbitmap_destroy(bitmap);
  }
  if (choice == 'l') graphics_draw_bitmap_in_rect(ctx, (GBitmap *)layer_create(BOX), BOX);
  if (choice == 'f') graphics_draw_text(ctx, "x", NULL, BOX, 0, 0, NULL);
  if (choice == 'm') {
    void *volatile ballast = malloc(heap_bytes_free() - 1000);
    LOG("bitmap %d", gbitmap_create_with_resource(2) != NULL);
    free(ballast);
  }
  if (choice == 't') {
    GBitmapSequence *animation = gbitmap_sequence_create_with_resource(2);
    gbitmap_sequence_update_bitmap_by_elapsed(animation, gbitmap_create_blank(BOX.size, GBitmapFormat8Bit), UINT32_MAX);
  }
  if (choice == 'c') LOG("context is a bitmap %d", gbitmap_get_bounds((GBitmap *)ctx).size.h);
}

static void redraw(void *layer) {
  layer_mark_dirty(layer);
  app_timer_register(100, redraw, layer);
}

int main(void) {
  Window *window = window_create();
  layer_set_update_proc(window_get_root_layer(window), draw);
  window_stack_push(window, false);
  redraw(window_get_root_layer(window));
  app_event_loop();
}`;

const media = ['CHOICE', 'DATA'].map((name) => ({ type: 'raw', name, file: 'idle.bin' }));
const { pbw } = await buildApp({ 'src/c/main.c': SOURCE, 'resources/idle.bin': '-' }, ['basalt'], {
  resources: { media },
});
const samples = rawResources();

/** Starts the app. The result has it draw once, and gives what it logged. */
function startApp() {
  const watch = runApp(pbw);
  watch.wait(1020);
  const resources = watch.apps.foreground.program.resources as Buffer[];
  return (choice: string, data: Buffer = samples.PNG_4) => {
    resources.splice(0, 2, Buffer.from(choice), data);
    watch.logs.length = 0;
    watch.wait(100);
    return watch.logs.join('\n');
  };
}

const CASES: [title: string, choice: string, expected: RegExp, data?: Buffer][] = [
  [
    'a sub-bitmap that outlives its sheet is reported',
    's',
    /^Use after free: .* bitmap, in graphics_draw_bitmap_in_rect/,
  ],
  ['a bitmap that is destroyed twice stops the app', 'd', /^Double free: a 32-byte GBitmap/],
  ['a layer given as a bitmap stops the app', 'l', /^Wrong type: .*Layer is given as the GBitmap/],
  ['a NULL font stops the app', 'f', /^Null pointer: NULL is given as the GFont in graphics_draw_text/],
  [
    'a PNG that fits the heap, but whose decoding does not, is NULL with a reason',
    'm',
    /no room to decode.*\nbitmap 0/,
  ],
  ['the same heap holds a PBI', 'm', /^bitmap 1/, samples.PBI_PALETTE_4],
  [
    'an animation that would take hours to catch up stops the app',
    't',
    /^Endless loop: \d+ APNG frames/,
    samples.APNG_GREY,
  ],
  ['a context can be cast to its frame buffer, as old apps do', 'c', /^context is a bitmap 168/],
];

for (const [title, choice, expected, data] of CASES)
  test(title, () => assert.match(startApp()(choice, data), expected));

test('fuzz: a damaged resource of any kind neither stops the app nor leaks', async () => {
  const draw = startApp();
  const heap = /heap \d+$/.exec(draw('e'))?.[0];
  assert.ok(heap);
  const font = readFileSync(packageFile('fonts', 'LECO_20_BOLD_NUMBERS.pbf'));
  await fuzz([...Object.values(samples), font], (data) => {
    const log = draw('e', data);
    assert.ok(log.endsWith(heap) && !/overrun|after free/.test(log), log);
  });
});
