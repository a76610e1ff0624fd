// A scrolling list in sections, which asks the app for its rows as it needs them.
#pragma once

#include "scroll-layer.h"

#define MENU_CELL_BASIC_HEADER_HEIGHT ((int16_t)16)
#define MENU_CELL_ROUND_FOCUSED_SHORT_CELL_HEIGHT ((int16_t)68)
#define MENU_CELL_ROUND_FOCUSED_TALL_CELL_HEIGHT ((int16_t)84)
#define MENU_CELL_ROUND_UNFOCUSED_SHORT_CELL_HEIGHT ((int16_t)24)
#define MENU_CELL_ROUND_UNFOCUSED_TALL_CELL_HEIGHT ((int16_t)32)
#define MENU_INDEX_NOT_FOUND ((uint16_t)0xffff)

typedef struct MenuLayer MenuLayer;

typedef struct MenuIndex {
  uint16_t section, row;
} MenuIndex;

#define MenuIndex(section_number, row_number) ((MenuIndex){.section = (section_number), .row = (row_number)})

typedef struct MenuCellSpan {
  int16_t y, h, sep;
  MenuIndex index;
} MenuCellSpan;

/// Where a newly selected row is scrolled to.
typedef enum { MenuRowAlignNone, MenuRowAlignCenter, MenuRowAlignTop, MenuRowAlignBottom } MenuRowAlign;

typedef uint16_t (*MenuLayerGetNumberOfSectionsCallback)(MenuLayer *menu, void *context);
typedef uint16_t (*MenuLayerGetNumberOfRowsInSectionsCallback)(MenuLayer *menu, uint16_t section, void *context);
typedef int16_t (*MenuLayerGetCellHeightCallback)(MenuLayer *menu, MenuIndex *index, void *context);
typedef int16_t (*MenuLayerGetHeaderHeightCallback)(MenuLayer *menu, uint16_t section, void *context);
typedef int16_t (*MenuLayerGetSeparatorHeightCallback)(MenuLayer *menu, MenuIndex *index, void *context);
typedef void (*MenuLayerDrawRowCallback)(GContext *ctx, const Layer *cell, MenuIndex *index, void *context);
typedef void (*MenuLayerDrawHeaderCallback)(GContext *ctx, const Layer *cell, uint16_t section, void *context);
typedef void (*MenuLayerDrawSeparatorCallback)(GContext *ctx, const Layer *cell, MenuIndex *index, void *context);
typedef void (*MenuLayerDrawBackgroundCallback)(GContext *ctx, const Layer *cell, bool highlighted, void *context);
typedef void (*MenuLayerSelectCallback)(MenuLayer *menu, MenuIndex *index, void *context);
typedef void (*MenuLayerSelectionChangedCallback)(MenuLayer *menu, MenuIndex new_index, MenuIndex old_index,
                                                  void *context);
/// May change `new_index`, to skip a row.
typedef void (*MenuLayerSelectionWillChangeCallback)(MenuLayer *menu, MenuIndex *new_index, MenuIndex old_index,
                                                     void *context);

/// get_num_rows and draw_row are needed; the others may be NULL.
typedef struct MenuLayerCallbacks {
  MenuLayerGetNumberOfSectionsCallback get_num_sections;
  MenuLayerGetNumberOfRowsInSectionsCallback get_num_rows;
  MenuLayerGetCellHeightCallback get_cell_height;
  MenuLayerGetHeaderHeightCallback get_header_height;
  MenuLayerDrawRowCallback draw_row;
  MenuLayerDrawHeaderCallback draw_header;
  MenuLayerSelectCallback select_click;
  MenuLayerSelectCallback select_long_click;
  MenuLayerSelectionChangedCallback selection_changed;
  MenuLayerGetSeparatorHeightCallback get_separator_height;
  MenuLayerDrawSeparatorCallback draw_separator;
  MenuLayerSelectionWillChangeCallback selection_will_change;
  MenuLayerDrawBackgroundCallback draw_background;
} MenuLayerCallbacks;

/// An empty menu, or NULL.
MenuLayer *menu_layer_create(GRect frame);
/// Frees a menu.
void menu_layer_destroy(MenuLayer *menu);
/// The plain Layer, to add to a parent.
Layer *menu_layer_get_layer(const MenuLayer *menu);
/// The scroll layer that a menu is built on.
ScrollLayer *menu_layer_get_scroll_layer(const MenuLayer *menu);
/// Sets the functions that supply the rows, and their context.
void menu_layer_set_callbacks(MenuLayer *menu, void *context, MenuLayerCallbacks callbacks);
/// Makes a window's up, select and down buttons work this menu.
void menu_layer_set_click_config_onto_window(MenuLayer *menu, Window *window);
/// Asks the callbacks again, after the number or height of the rows has changed.
void menu_layer_reload_data(MenuLayer *menu);

/// The row that is selected.
MenuIndex menu_layer_get_selected_index(const MenuLayer *menu);
/// Whether this row is the selected one.
bool menu_layer_is_index_selected(const MenuLayer *menu, MenuIndex *index);
/// Selects a row and scrolls to it.
void menu_layer_set_selected_index(MenuLayer *menu, MenuIndex index, MenuRowAlign alignment, bool animated);
/// Moves the selection one row up or down.
void menu_layer_set_selected_next(MenuLayer *menu, bool up, MenuRowAlign alignment, bool animated);
/// Negative if `a` comes before `b`, positive if after, and 0 for the same row.
int16_t menu_index_compare(const MenuIndex *a, const MenuIndex *b);

/// Sets the colours of the rows that are not selected.
void menu_layer_set_normal_colors(MenuLayer *menu, GColor background, GColor foreground);
/// Sets the colours of the selected row.
void menu_layer_set_highlight_colors(MenuLayer *menu, GColor background, GColor foreground);
/// Sets whether some space follows the last row. At first it does.
void menu_layer_pad_bottom_enable(MenuLayer *menu, bool enabled);
/// Whether the selected row stays in the middle.
bool menu_layer_get_center_focused(MenuLayer *menu);
/// Sets whether the selected row stays in the middle, as it does at first on a round screen.
void menu_layer_set_center_focused(MenuLayer *menu, bool enabled);

/// Draws a row as the system does. Any of the title, subtitle and icon may be NULL.
void menu_cell_basic_draw(GContext *ctx, const Layer *cell, const char *title, const char *subtitle, GBitmap *icon);
/// Draws a row that has only a title, in a larger font.
void menu_cell_title_draw(GContext *ctx, const Layer *cell, const char *title);
/// Draws a section's header as the system does.
void menu_cell_basic_header_draw(GContext *ctx, const Layer *cell, const char *title);
/// Whether the cell is being drawn in the highlight colours.
bool menu_cell_layer_is_highlighted(const Layer *cell);
