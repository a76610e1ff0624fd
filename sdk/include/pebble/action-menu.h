// A full-screen menu of actions, in nested levels.
#pragma once

#include "window.h"

typedef struct ActionMenu ActionMenu;
typedef struct ActionMenuItem ActionMenuItem;
typedef struct ActionMenuLevel ActionMenuLevel;

typedef enum { ActionMenuAlignTop, ActionMenuAlignCenter } ActionMenuAlign;

/// One item to a row, or a grid of short ones.
typedef enum { ActionMenuLevelDisplayModeWide, ActionMenuLevelDisplayModeThin } ActionMenuLevelDisplayMode;

typedef void (*ActionMenuPerformActionCb)(ActionMenu *menu, const ActionMenuItem *action, void *context);
/// `performed` is NULL if the user backed out.
typedef void (*ActionMenuDidCloseCb)(ActionMenu *menu, const ActionMenuItem *performed, void *context);
typedef void (*ActionMenuEachItemCb)(const ActionMenuItem *item, void *context);

typedef struct {
  const ActionMenuLevel *root_level;
  void *context;
  struct {
    GColor background, foreground;
  } colors;
  ActionMenuDidCloseCb will_close;
  ActionMenuDidCloseCb did_close;
  ActionMenuAlign align;
} ActionMenuConfig;

/// An empty level with room for this many items, or NULL.
ActionMenuLevel *action_menu_level_create(uint16_t capacity);
/// Adds an item that calls `callback`. Returns NULL if the level is full.
ActionMenuItem *action_menu_level_add_action(ActionMenuLevel *level, const char *label,
                                             ActionMenuPerformActionCb callback, void *action_data);
/// Adds an item that opens another level. Returns NULL if the level is full.
ActionMenuItem *action_menu_level_add_child(ActionMenuLevel *level, ActionMenuLevel *child, const char *label);
/// Sets how a level's items are laid out.
void action_menu_level_set_display_mode(ActionMenuLevel *level, ActionMenuLevelDisplayMode mode);
/// Frees a level and all below it, calling `callback` for each item unless that is NULL.
void action_menu_hierarchy_destroy(const ActionMenuLevel *root, ActionMenuEachItemCb callback, void *context);
/// An item's label.
char *action_menu_item_get_label(const ActionMenuItem *item);
/// The pointer that was given when an action was added.
void *action_menu_item_get_action_data(const ActionMenuItem *item);

/// Shows a menu. It frees itself when it closes, but not its levels.
ActionMenu *action_menu_open(ActionMenuConfig *config);
/// Closes a menu, frozen or not.
void action_menu_close(ActionMenu *menu, bool animated);
/// Makes a menu ignore the buttons and stay open, while an action takes its time.
void action_menu_freeze(ActionMenu *menu);
/// Makes a frozen menu answer the buttons again.
void action_menu_unfreeze(ActionMenu *menu);
/// Sets a window to show when the menu closes.
void action_menu_set_result_window(ActionMenu *menu, Window *window);
/// The context from the menu's configuration.
void *action_menu_get_context(ActionMenu *menu);
/// The menu's first level.
ActionMenuLevel *action_menu_get_root_level(ActionMenu *menu);
