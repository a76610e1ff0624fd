// Fonts, and drawing and measuring UTF-8 text.
#pragma once

#include "../pebble_fonts.h"
#include "drawing.h"
#include "resources.h"

typedef struct FontInfo FontInfo;
typedef FontInfo *GFont;

/// One of the watch's fonts, by its FONT_KEY_ name. It needs no unloading.
GFont fonts_get_system_font(const char *font_key);
/// Loads a font resource.
GFont fonts_load_custom_font(ResHandle resource);
/// Frees a font that fonts_load_custom_font() gave.
void fonts_unload_custom_font(GFont font);

/// What happens to text that does not fit its box.
typedef enum {
  GTextOverflowModeWordWrap,          ///< It is cut off.
  GTextOverflowModeTrailingEllipsis,  ///< The last line ends in an ellipsis.
  GTextOverflowModeFill,              ///< Likewise, and line breaks count as spaces.
} GTextOverflowMode;

typedef enum { GTextAlignmentLeft, GTextAlignmentCenter, GTextAlignmentRight } GTextAlignment;

/// Settings that make text follow the edge of a round screen, or break into pages.
typedef struct GTextAttributes GTextAttributes;

/// Draws text in a box, in the text colour. `attributes` may be NULL.
void graphics_draw_text(GContext *ctx, const char *text, const GFont font, const GRect box,
                        const GTextOverflowMode overflow, const GTextAlignment alignment, GTextAttributes *attributes);
/// How much of a box some text would take.
GSize graphics_text_layout_get_content_size(const char *text, const GFont font, const GRect box,
                                            const GTextOverflowMode overflow, const GTextAlignment alignment);
/// How much of a box some text would take, with text flow or paging.
GSize graphics_text_layout_get_content_size_with_attributes(const char *text, const GFont font, const GRect box,
                                                            const GTextOverflowMode overflow,
                                                            const GTextAlignment alignment,
                                                            GTextAttributes *attributes);

/// New attributes with flow and paging off, or NULL.
GTextAttributes *graphics_text_attributes_create(void);
/// Frees attributes.
void graphics_text_attributes_destroy(GTextAttributes *attributes);
/// Keeps each line this many pixels inside the screen's edge.
void graphics_text_attributes_enable_screen_text_flow(GTextAttributes *attributes, uint8_t inset);
/// Turns text flow off.
void graphics_text_attributes_restore_default_text_flow(GTextAttributes *attributes);
/// Lays text out so that no line straddles two pages. Both places are in screen coordinates.
void graphics_text_attributes_enable_paging(GTextAttributes *attributes, GPoint text_origin, GRect page);
/// Turns paging off.
void graphics_text_attributes_restore_default_paging(GTextAttributes *attributes);
