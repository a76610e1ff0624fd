// A menu whose rows are all given beforehand, in arrays.
#pragma once

#include "menu-layer.h"

typedef struct SimpleMenuLayer SimpleMenuLayer;
typedef void (*SimpleMenuLayerSelectCallback)(int row, void *context);

typedef struct {
  const char *title;
  const char *subtitle;  ///< This and the next two may be NULL.
  GBitmap *icon;
  SimpleMenuLayerSelectCallback callback;
} SimpleMenuItem;

typedef struct {
  const char *title;  ///< NULL for no header
  const SimpleMenuItem *items;
  uint32_t num_items;
} SimpleMenuSection;

/// A menu that takes over a window's buttons, or NULL. The sections are not copied, and must stay alive.
SimpleMenuLayer *simple_menu_layer_create(GRect frame, Window *window, const SimpleMenuSection *sections,
                                          int32_t section_count, void *context);
/// Frees a menu.
void simple_menu_layer_destroy(SimpleMenuLayer *menu);
/// The plain Layer, to add to a parent.
Layer *simple_menu_layer_get_layer(const SimpleMenuLayer *menu);
/// The MenuLayer that it is built on.
MenuLayer *simple_menu_layer_get_menu_layer(SimpleMenuLayer *menu);
/// The selected row's number within its section.
int simple_menu_layer_get_selected_index(const SimpleMenuLayer *menu);
/// Selects a row by its number.
void simple_menu_layer_set_selected_index(SimpleMenuLayer *menu, int32_t row, bool animated);
