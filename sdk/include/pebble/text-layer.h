// A layer that shows a string.
#pragma once

#include "layer.h"
#include "text.h"

typedef struct TextLayer TextLayer;

/// A layer for black, left-aligned text on white, or NULL.
TextLayer *text_layer_create(GRect frame);
/// Frees a text layer, but not its string or font.
void text_layer_destroy(TextLayer *text_layer);
/// The plain Layer, to add to a parent.
Layer *text_layer_get_layer(TextLayer *text_layer);
/// Shows a string. It is not copied, so it must not be a local array.
void text_layer_set_text(TextLayer *text_layer, const char *text);
/// The string that is shown.
const char *text_layer_get_text(TextLayer *text_layer);
/// Sets the font.
void text_layer_set_font(TextLayer *text_layer, GFont font);
/// Sets the colour of the text.
void text_layer_set_text_color(TextLayer *text_layer, GColor color);
/// Sets the colour behind the text, which may be GColorClear.
void text_layer_set_background_color(TextLayer *text_layer, GColor color);
/// Sets which side the lines keep to.
void text_layer_set_text_alignment(TextLayer *text_layer, GTextAlignment alignment);
/// Sets what happens to text that does not fit.
void text_layer_set_overflow_mode(TextLayer *text_layer, GTextOverflowMode overflow);
/// How much room the text takes within the layer.
GSize text_layer_get_content_size(TextLayer *text_layer);
/// Resizes the layer.
void text_layer_set_size(TextLayer *text_layer, const GSize size);
/// Makes the text follow the screen's edge and break into pages. The layer must already be in a window.
void text_layer_enable_screen_text_flow_and_paging(TextLayer *text_layer, uint8_t inset);
/// Turns text flow and paging off.
void text_layer_restore_default_text_flow_and_paging(TextLayer *text_layer);
