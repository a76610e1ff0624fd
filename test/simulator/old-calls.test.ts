import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildApp, runApp } from './support.js';

const SOURCE = `#include <pebble.h>
void window_set_fullscreen(Window *window, bool fullscreen);
bool window_get_fullscreen(Window *window);
static void draw(Layer *layer, GContext *ctx) {
  graphics_context_set_fill_color(ctx, GColorRed);
  graphics_fill_rect(ctx, GRect(0, 0, 4, 4), 0, 0);
}
int main(void) {
  Window *window = window_create();
  window_set_fullscreen(window, true);
  window_set_fullscreen(window, false);
  Layer *layer = layer_create(layer_get_frame(window_get_root_layer(window)));
  layer_set_update_proc(layer, draw);
  layer_add_child(window_get_root_layer(window), layer);
  window_stack_push(window, false);
  APP_LOG(APP_LOG_LEVEL_INFO, "%d %d", window_get_fullscreen(window), layer_get_bounds(layer).size.h);
  app_event_loop();
}`;

test("a window that is not full screen lies under SDK 2's status bar", async () => {
  const { logs, screen } = runApp((await buildApp({ 'src/c/main.c': SOURCE })).pbw);
  const { pixels, width } = screen();
  assert.deepEqual(logs, ['0 152']);
  assert.deepEqual(
    [0, 15, 16, 19, 20].map((y) => pixels[y * width]),
    [0xc0, 0xc0, 0xf0, 0xf0, 0xff],
  );
});
