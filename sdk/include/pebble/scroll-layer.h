// A layer whose content is taller than its frame, and the arrows that say there is more.
#pragma once

#include "window.h"

typedef struct ScrollLayer ScrollLayer;
typedef struct ContentIndicator ContentIndicator;
typedef void (*ScrollLayerCallback)(ScrollLayer *scroll_layer, void *context);

typedef struct ScrollLayerCallbacks {
  ClickConfigProvider click_config_provider;  ///< Runs after up and down have been subscribed to.
  ScrollLayerCallback content_offset_changed_handler;
} ScrollLayerCallbacks;

/// An empty scroll layer, or NULL.
ScrollLayer *scroll_layer_create(GRect frame);
/// Frees a scroll layer, but not its children.
void scroll_layer_destroy(ScrollLayer *scroll_layer);
/// The plain Layer, to add to a parent.
Layer *scroll_layer_get_layer(const ScrollLayer *scroll_layer);
/// Adds a layer to the content that scrolls.
void scroll_layer_add_child(ScrollLayer *scroll_layer, Layer *child);
/// Moves or resizes the visible area.
void scroll_layer_set_frame(ScrollLayer *scroll_layer, GRect frame);
/// The size of the content.
GSize scroll_layer_get_content_size(const ScrollLayer *scroll_layer);
/// Sets the size of the content, which decides how far it scrolls.
void scroll_layer_set_content_size(ScrollLayer *scroll_layer, GSize size);
/// How far the content is shifted. y is negative once it has been scrolled.
GPoint scroll_layer_get_content_offset(ScrollLayer *scroll_layer);
/// Scrolls to an offset.
void scroll_layer_set_content_offset(ScrollLayer *scroll_layer, GPoint offset, bool animated);
/// Whether a click scrolls by a whole frame.
bool scroll_layer_get_paging(ScrollLayer *scroll_layer);
/// Sets whether a click scrolls by a whole frame.
void scroll_layer_set_paging(ScrollLayer *scroll_layer, bool enabled);
/// Whether the shadow that hints at more content is hidden.
bool scroll_layer_get_shadow_hidden(const ScrollLayer *scroll_layer);
/// Hides or shows the shadow that hints at more content.
void scroll_layer_set_shadow_hidden(ScrollLayer *scroll_layer, bool hidden);

/// Makes a window's up and down buttons scroll this layer.
void scroll_layer_set_click_config_onto_window(ScrollLayer *scroll_layer, Window *window);
/// Sets the functions that add clicks and follow the scrolling.
void scroll_layer_set_callbacks(ScrollLayer *scroll_layer, ScrollLayerCallbacks callbacks);
/// Sets the context that the callbacks receive. At first it is the scroll layer.
void scroll_layer_set_context(ScrollLayer *scroll_layer, void *context);
/// A click handler that scrolls up. Its context must be the scroll layer.
void scroll_layer_scroll_up_click_handler(ClickRecognizerRef recognizer, void *context);
/// A click handler that scrolls down. Its context must be the scroll layer.
void scroll_layer_scroll_down_click_handler(ClickRecognizerRef recognizer, void *context);

typedef enum {
  ContentIndicatorDirectionUp,
  ContentIndicatorDirectionDown,
  NumContentIndicatorDirections,
} ContentIndicatorDirection;

typedef struct {
  Layer *layer;    ///< Where the arrow is drawn
  bool times_out;  ///< The arrow goes away after a while.
  GAlign alignment;
  struct {
    GColor foreground, background;
  } colors;
} ContentIndicatorConfig;

/// The indicator that a scroll layer owns and keeps up to date.
ContentIndicator *scroll_layer_get_content_indicator(ScrollLayer *scroll_layer);
/// An indicator that the app keeps up to date itself, or NULL.
ContentIndicator *content_indicator_create(void);
/// Frees an indicator that content_indicator_create() gave.
void content_indicator_destroy(ContentIndicator *indicator);
/// Sets how one arrow looks; NULL removes it. Returns true on success.
bool content_indicator_configure_direction(ContentIndicator *indicator, ContentIndicatorDirection direction,
                                           const ContentIndicatorConfig *config);
/// Whether there is said to be more in this direction.
bool content_indicator_get_content_available(ContentIndicator *indicator, ContentIndicatorDirection direction);
/// Says whether there is more in this direction, which shows or hides its arrow.
void content_indicator_set_content_available(ContentIndicator *indicator, ContentIndicatorDirection direction,
                                             bool available);
