#include <pebble.h>

{{functions}}
static void draw(Layer *layer, GContext *ctx) {
  GRect bounds = layer_get_bounds(layer);
  GRect box = GRect(0, bounds.size.h / 2 - 19, bounds.size.w, 38);
  graphics_context_set_text_color(ctx, GColorBlack);
  graphics_draw_text(ctx, "Hello", fonts_get_system_font(FONT_KEY_GOTHIC_28_BOLD), box, GTextOverflowModeFill,
                     GTextAlignmentCenter, NULL);
}

int main(void) {
  APP_LOG(APP_LOG_LEVEL_INFO, "The app has started");

  Window *window = window_create();
  Layer *root = window_get_root_layer(window);
  Layer *layer = layer_create(layer_get_bounds(root));
  layer_set_update_proc(layer, draw);
  layer_add_child(root, layer);
  window_stack_push(window, true);
{{calls}}

  app_event_loop();

  layer_destroy(layer);
  window_destroy(window);
}
