// A bar for the top of a window, which shows the time.
#pragma once

#include "layer.h"
#include "platform.h"

// A plain number, so that watches with the same height compile alike.
#if defined(PBL_PLATFORM_CHALK)
#define STATUS_BAR_LAYER_HEIGHT 24
#elif defined(PBL_PLATFORM_EMERY) || defined(PBL_PLATFORM_GABBRO)
#define STATUS_BAR_LAYER_HEIGHT 20
#else
#define STATUS_BAR_LAYER_HEIGHT 16
#endif

/// The bar's height on a given PlatformType.
#define _STATUS_BAR_LAYER_HEIGHT(platform) PBL_PLATFORM_SWITCH(platform, 16, 16, 24, 16, 20, 16, 20)

typedef struct StatusBarLayer StatusBarLayer;

typedef enum { StatusBarLayerSeparatorModeNone, StatusBarLayerSeparatorModeDotted } StatusBarLayerSeparatorMode;

/// A bar with white text on black, or NULL.
StatusBarLayer *status_bar_layer_create(void);
/// Frees a bar.
void status_bar_layer_destroy(StatusBarLayer *bar);
/// The plain Layer, to add to a parent.
Layer *status_bar_layer_get_layer(StatusBarLayer *bar);
/// Sets the colours of the bar and of its text.
void status_bar_layer_set_colors(StatusBarLayer *bar, GColor background, GColor foreground);
/// The colour of the bar.
GColor status_bar_layer_get_background_color(const StatusBarLayer *bar);
/// The colour of its text.
GColor status_bar_layer_get_foreground_color(const StatusBarLayer *bar);
/// Sets whether a dotted line runs under the bar.
void status_bar_layer_set_separator_mode(StatusBarLayer *bar, StatusBarLayerSeparatorMode mode);
