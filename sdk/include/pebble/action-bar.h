// A bar at the right edge, with an icon beside each of the three buttons.
#pragma once

#include "platform.h"
#include "window.h"

#define NUM_ACTION_BAR_ITEMS 3

// A plain number, so that watches with the same width compile alike.
#if defined(PBL_ROUND)
#define ACTION_BAR_WIDTH 40
#elif defined(PBL_PLATFORM_EMERY)
#define ACTION_BAR_WIDTH 34
#else
#define ACTION_BAR_WIDTH 30
#endif

/// The bar's width on a given PlatformType.
#define _ACTION_BAR_WIDTH(platform) PBL_PLATFORM_SWITCH(platform, 30, 30, 40, 30, 34, 30, 40)

typedef struct ActionBarLayer ActionBarLayer;

typedef enum {
  ActionBarLayerIconPressAnimationNone,
  ActionBarLayerIconPressAnimationMoveLeft,
  ActionBarLayerIconPressAnimationMoveUp,
  ActionBarLayerIconPressAnimationMoveRight,
  ActionBarLayerIconPressAnimationMoveDown,
} ActionBarLayerIconPressAnimation;

/// A black bar with no icons, or NULL.
ActionBarLayer *action_bar_layer_create(void);
/// Frees a bar, but not its icons.
void action_bar_layer_destroy(ActionBarLayer *bar);
/// The plain Layer.
Layer *action_bar_layer_get_layer(ActionBarLayer *bar);
/// Places the bar in a window, and takes over that window's buttons.
void action_bar_layer_add_to_window(ActionBarLayer *bar, Window *window);
/// Takes the bar out of its window, and lets go of the buttons.
void action_bar_layer_remove_from_window(ActionBarLayer *bar);
/// Sets the function that subscribes to buttons. Use this one, not the window's.
void action_bar_layer_set_click_config_provider(ActionBarLayer *bar, ClickConfigProvider provider);
/// Sets the context that the click handlers receive.
void action_bar_layer_set_context(ActionBarLayer *bar, void *context);
/// Sets the bar's colour.
void action_bar_layer_set_background_color(ActionBarLayer *bar, GColor color);
/// Shows an icon beside a button. The bitmap must stay alive.
void action_bar_layer_set_icon(ActionBarLayer *bar, ButtonId button, const GBitmap *icon);
/// Shows an icon beside a button, and can slide it in.
void action_bar_layer_set_icon_animated(ActionBarLayer *bar, ButtonId button, const GBitmap *icon, bool animated);
/// Removes a button's icon.
void action_bar_layer_clear_icon(ActionBarLayer *bar, ButtonId button);
/// Sets which way an icon moves while its button is down.
void action_bar_layer_set_icon_press_animation(ActionBarLayer *bar, ButtonId button,
                                               ActionBarLayerIconPressAnimation animation);
