// A ready-made window in which the user picks a number.
#pragma once

#include "window.h"

typedef struct NumberWindow NumberWindow;
typedef void (*NumberWindowCallback)(NumberWindow *number_window, void *context);

/// Any may be NULL.
typedef struct {
  NumberWindowCallback incremented;
  NumberWindowCallback decremented;
  NumberWindowCallback selected;
} NumberWindowCallbacks;

/// A number window, or NULL. The label is not copied.
NumberWindow *number_window_create(const char *label, NumberWindowCallbacks callbacks, void *context);
/// Frees a number window.
void number_window_destroy(NumberWindow *number_window);
/// The plain Window, to push.
Window *number_window_get_window(NumberWindow *number_window);
/// Changes the text above the number. It is not copied.
void number_window_set_label(NumberWindow *number_window, const char *label);
/// The number that is shown.
int32_t number_window_get_value(const NumberWindow *number_window);
/// Changes the number that is shown.
void number_window_set_value(NumberWindow *number_window, int32_t value);
/// Sets the lowest number that can be picked.
void number_window_set_min(NumberWindow *number_window, int32_t lowest);
/// Sets the highest number that can be picked.
void number_window_set_max(NumberWindow *number_window, int32_t highest);
/// Sets how much one click adds or takes away.
void number_window_set_step_size(NumberWindow *number_window, int32_t step);
