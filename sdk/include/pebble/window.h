// Windows fill the screen, and lie on a stack. The app ends when the stack is empty.
#pragma once

#include "clicks.h"
#include "layer.h"

typedef void (*WindowHandler)(Window *window);

/// Any may be NULL.
typedef struct WindowHandlers {
  WindowHandler load;       ///< It is about to be shown for the first time: create its layers.
  WindowHandler appear;     ///< It comes to the top.
  WindowHandler disappear;  ///< It leaves the top.
  WindowHandler unload;     ///< It has left the stack: destroy its layers.
} WindowHandlers;

/// A white, empty window, or NULL.
Window *window_create(void);
/// Takes a window off the stack and frees it.
void window_destroy(Window *window);
/// Sets the functions that follow a window's life.
void window_set_window_handlers(Window *window, WindowHandlers handlers);
/// The layer that all of a window's other layers go into.
Layer *window_get_root_layer(const Window *window);
/// Sets the colour that is drawn behind the layers.
void window_set_background_color(Window *window, GColor color);
/// Whether the window is between its load and its unload.
bool window_is_loaded(Window *window);
/// Attaches a pointer of the app's own to a window.
void window_set_user_data(Window *window, void *data);
/// The pointer that was attached to a window.
void *window_get_user_data(const Window *window);

/// Sets the function that subscribes to buttons. Its context is the window.
void window_set_click_config_provider(Window *window, ClickConfigProvider provider);
/// Sets the function that subscribes to buttons, and the context for it and its handlers.
void window_set_click_config_provider_with_context(Window *window, ClickConfigProvider provider, void *context);
/// The function that subscribes to a window's buttons.
ClickConfigProvider window_get_click_config_provider(const Window *window);
/// The context that this function receives.
void *window_get_click_config_context(Window *window);

/// Puts a window on top, and shows it.
void window_stack_push(Window *window, bool animated);
/// Takes off the top window and returns it, or NULL if there is none.
Window *window_stack_pop(bool animated);
/// Takes off every window.
void window_stack_pop_all(const bool animated);
/// Takes a window out from anywhere in the stack. Returns whether it was there.
bool window_stack_remove(Window *window, bool animated);
/// The window on top, or NULL.
Window *window_stack_get_top_window(void);
/// Whether a window is anywhere in the stack.
bool window_stack_contains_window(Window *window);
