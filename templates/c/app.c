#include <pebble.h>

static Window *s_window;
static TextLayer *s_text_layer;

{{functions}}
static void show_button(ClickRecognizerRef recognizer, void *context) {
  ButtonId button = click_recognizer_get_button_id(recognizer);
  const char *name = button == BUTTON_ID_UP ? "Up" : button == BUTTON_ID_DOWN ? "Down" : "Select";
  text_layer_set_text(s_text_layer, name);
  APP_LOG(APP_LOG_LEVEL_INFO, "%s was pressed", name);
}

static void subscribe_to_buttons(void *context) {
  window_single_click_subscribe(BUTTON_ID_UP, show_button);
  window_single_click_subscribe(BUTTON_ID_SELECT, show_button);
  window_single_click_subscribe(BUTTON_ID_DOWN, show_button);
}

static void load_window(Window *window) {
  // Screens differ in size and shape, so work from the window's bounds.
  Layer *root = window_get_root_layer(window);
  GRect bounds = layer_get_bounds(root);

  s_text_layer = text_layer_create(GRect(0, bounds.size.h / 2 - 17, bounds.size.w, 34));
  text_layer_set_font(s_text_layer, fonts_get_system_font(FONT_KEY_GOTHIC_24_BOLD));
  text_layer_set_text_alignment(s_text_layer, GTextAlignmentCenter);
  text_layer_set_text(s_text_layer, "Press a button");
  layer_add_child(root, text_layer_get_layer(s_text_layer));
}

static void unload_window(Window *window) {
  text_layer_destroy(s_text_layer);
}

static void init(void) {
  APP_LOG(APP_LOG_LEVEL_INFO, "The app has started");

  s_window = window_create();
  window_set_click_config_provider(s_window, subscribe_to_buttons);
  window_set_window_handlers(s_window, (WindowHandlers){.load = load_window, .unload = unload_window});
  window_stack_push(s_window, true);
{{calls}}
}

static void deinit(void) {
  window_destroy(s_window);
}

int main(void) {
  init();
  app_event_loop();
  deinit();
}
