// Layers: a tree of rectangles that draw themselves. The frame places a layer in its parent; the bounds place its
// content within the frame.
#pragma once

#include "drawing.h"

typedef struct Layer Layer;
typedef struct Window Window;
typedef void (*LayerUpdateProc)(Layer *layer, GContext *ctx);

/// A layer that draws nothing yet, or NULL.
Layer *layer_create(GRect frame);
/// A layer with room for data of the app's own, or NULL.
Layer *layer_create_with_data(GRect frame, size_t data_size);
/// Takes a layer out of its tree and frees it. Its children are not freed.
void layer_destroy(Layer *layer);
/// The room that layer_create_with_data() set aside.
void *layer_get_data(const Layer *layer);

/// Sets the function that draws a layer.
void layer_set_update_proc(Layer *layer, LayerUpdateProc draw);
/// Asks for the window to be drawn again, after the current handler returns.
void layer_mark_dirty(Layer *layer);
/// Whether a layer is hidden.
bool layer_get_hidden(const Layer *layer);
/// Hides or shows a layer and its children.
void layer_set_hidden(Layer *layer, bool hidden);
/// Whether drawing stops at the layer's frame.
bool layer_get_clips(const Layer *layer);
/// Sets whether drawing stops at the layer's frame. At first it does.
void layer_set_clips(Layer *layer, bool clips);

/// A layer's position and size, in its parent's coordinates.
GRect layer_get_frame(const Layer *layer);
/// Moves or resizes a layer.
void layer_set_frame(Layer *layer, GRect frame);
/// The position and size of a layer's content, relative to its frame.
GRect layer_get_bounds(const Layer *layer);
/// Shifts or resizes a layer's content.
void layer_set_bounds(Layer *layer, GRect bounds);
/// The part of the bounds that no system overlay, such as Quick View, covers.
GRect layer_get_unobstructed_bounds(const Layer *layer);
/// Where a point of a layer is on the screen.
GPoint layer_convert_point_to_screen(const Layer *layer, GPoint point);
/// Where a rectangle of a layer is on the screen.
GRect layer_convert_rect_to_screen(const Layer *layer, GRect rect);

/// Puts a layer in front of the other children of `parent`.
void layer_add_child(Layer *parent, Layer *child);
/// Puts a layer just in front of `sibling`, under the same parent.
void layer_insert_above_sibling(Layer *layer, Layer *sibling);
/// Puts a layer just behind `sibling`, under the same parent.
void layer_insert_below_sibling(Layer *layer, Layer *sibling);
/// Takes a layer out of its tree, without freeing it.
void layer_remove_from_parent(Layer *layer);
/// Takes all of a layer's children out of the tree, without freeing them.
void layer_remove_child_layers(Layer *parent);
/// The window that a layer is in, or NULL.
Window *layer_get_window(const Layer *layer);

#ifdef PBL_PLATFORM_APLITE
#define layer_get_unobstructed_bounds(...) layer_get_bounds(__VA_ARGS__)
#endif
