// The buttons. The window_*_subscribe functions work only inside a ClickConfigProvider. Watchfaces get no clicks.
#pragma once

#include "libc.h"

typedef enum { BUTTON_ID_BACK, BUTTON_ID_UP, BUTTON_ID_SELECT, BUTTON_ID_DOWN, NUM_BUTTONS } ButtonId;

typedef void *ClickRecognizerRef;
typedef void (*ClickHandler)(ClickRecognizerRef recognizer, void *context);
/// Subscribes to buttons. It is called each time its window comes to the front.
typedef void (*ClickConfigProvider)(void *context);

/// Calls `handler` for each click of a button.
void window_single_click_subscribe(ButtonId button, ClickHandler handler);
/// Calls `handler` for a click, and again and again while the button is held.
void window_single_repeating_click_subscribe(ButtonId button, uint16_t interval_ms, ClickHandler handler);
/// Calls `handler` for a quick run of clicks. A `timeout_ms` of 0 allows 300 between two.
void window_multi_click_subscribe(ButtonId button, uint8_t min_clicks, uint8_t max_clicks, uint16_t timeout_ms,
                                  bool last_click_only, ClickHandler handler);
/// Calls `held` once a button has been down for `delay_ms` (0 means 500), and `released` when it then comes up.
void window_long_click_subscribe(ButtonId button, uint16_t delay_ms, ClickHandler held, ClickHandler released);
/// Calls the handlers the moment a button goes down or up.
void window_raw_click_subscribe(ButtonId button, ClickHandler pressed, ClickHandler released, void *context);
/// Sets the context that one button's handlers receive.
void window_set_click_context(ButtonId button, void *context);

/// The button that was clicked.
ButtonId click_recognizer_get_button_id(ClickRecognizerRef recognizer);
/// Whether this call comes from a button being held.
bool click_recognizer_is_repeating(ClickRecognizerRef recognizer);
/// How many clicks or repeats this run has had.
uint8_t click_number_of_clicks_counted(ClickRecognizerRef recognizer);
