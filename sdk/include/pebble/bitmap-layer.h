// Layers that show a bitmap, upright or turned. They do not own it.
#pragma once

#include "layer.h"

typedef struct BitmapLayer BitmapLayer;

/// A clear layer with no bitmap yet, or NULL.
BitmapLayer *bitmap_layer_create(GRect frame);
/// Frees a bitmap layer, but not its bitmap.
void bitmap_layer_destroy(BitmapLayer *bitmap_layer);
/// The plain Layer, to add to a parent.
Layer *bitmap_layer_get_layer(const BitmapLayer *bitmap_layer);
/// Shows a bitmap, which must stay alive.
void bitmap_layer_set_bitmap(BitmapLayer *bitmap_layer, const GBitmap *bitmap);
/// The bitmap that is shown.
const GBitmap *bitmap_layer_get_bitmap(BitmapLayer *bitmap_layer);
/// Sets where the bitmap sits in the frame. At first it is centred.
void bitmap_layer_set_alignment(BitmapLayer *bitmap_layer, GAlign alignment);
/// Sets the colour behind the bitmap.
void bitmap_layer_set_background_color(BitmapLayer *bitmap_layer, GColor color);
/// Sets how the bitmap is drawn. Transparency needs GCompOpSet.
void bitmap_layer_set_compositing_mode(BitmapLayer *bitmap_layer, GCompOp mode);

typedef struct RotBitmapLayer RotBitmapLayer;

/// A square layer large enough for the bitmap at any angle, or NULL.
RotBitmapLayer *rot_bitmap_layer_create(GBitmap *bitmap);
/// Frees the layer, but not its bitmap.
void rot_bitmap_layer_destroy(RotBitmapLayer *rot_layer);
/// The plain Layer. On a watch that defines PBL_SDK_FROZEN this is NULL: a cast to (Layer *) works on all.
Layer *rot_bitmap_layer_get_layer(const RotBitmapLayer *rot_layer);
/// Turns the bitmap to this angle.
void rot_bitmap_layer_set_angle(RotBitmapLayer *rot_layer, int32_t angle);
/// Turns the bitmap further by this angle.
void rot_bitmap_layer_increment_angle(RotBitmapLayer *rot_layer, int32_t angle);
/// Sets the colour of the corners that the turned bitmap leaves bare.
void rot_bitmap_layer_set_corner_clip_color(RotBitmapLayer *rot_layer, GColor color);
/// Sets how the bitmap is drawn. Transparency needs GCompOpSet.
void rot_bitmap_set_compositing_mode(RotBitmapLayer *rot_layer, GCompOp mode);
/// Sets the point of the bitmap that it turns about, and resizes the layer to suit.
void rot_bitmap_set_src_ic(RotBitmapLayer *rot_layer, GPoint pivot);

#ifdef PBL_SDK_FROZEN
#define rot_bitmap_layer_get_layer(...) _PBL_ABSENT
#endif
