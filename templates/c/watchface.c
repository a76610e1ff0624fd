#include <pebble.h>

static Window *s_window;
static Layer *s_face;

{{functions}}
static void draw_centered(GContext *ctx, const char *text, const char *font_key, GRect box) {
  GFont font = fonts_get_system_font(font_key);
  graphics_draw_text(ctx, text, font, box, GTextOverflowModeFill, GTextAlignmentCenter, NULL);
}

static void draw_face(Layer *layer, GContext *ctx) {
  time_t now = time(NULL);
  struct tm *local = localtime(&now);
  char clock_text[8];
  char date_text[32];
  strftime(clock_text, sizeof clock_text, clock_is_24h_style() ? "%H:%M" : "%I:%M", local);
  strftime(date_text, sizeof date_text, "%a %d %b", local);

  // Screens differ in size and shape, and Quick View can cover the bottom, so work from what is visible.
  GRect bounds = layer_get_unobstructed_bounds(layer);
  int middle = bounds.size.h / 2;
  graphics_context_set_text_color(ctx, GColorWhite);
  draw_centered(ctx, clock_text, FONT_KEY_LECO_42_NUMBERS, GRect(0, middle - 42, bounds.size.w, 48));
  graphics_context_set_text_color(ctx, PBL_IF_COLOR_ELSE(GColorChromeYellow, GColorWhite));
  draw_centered(ctx, date_text, FONT_KEY_GOTHIC_24_BOLD, GRect(0, middle + 4, bounds.size.w, 30));
}

static void on_minute(struct tm *now, TimeUnits units_changed) {
  layer_mark_dirty(s_face);
}

static void init(void) {
  APP_LOG(APP_LOG_LEVEL_INFO, "The watchface has started");

  s_window = window_create();
  window_set_background_color(s_window, GColorBlack);
  Layer *root = window_get_root_layer(s_window);
  s_face = layer_create(layer_get_bounds(root));
  layer_set_update_proc(s_face, draw_face);
  layer_add_child(root, s_face);
  window_stack_push(s_window, true);

  tick_timer_service_subscribe(MINUTE_UNIT, on_minute);
{{calls}}
}

static void deinit(void) {
  tick_timer_service_unsubscribe();
  layer_destroy(s_face);
  window_destroy(s_window);
}

int main(void) {
  init();
  app_event_loop();
  deinit();
}
