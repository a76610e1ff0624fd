// Two things that SDK 3 took away and that many old apps use. Each is here only when its macro is defined.
#pragma once

#include "bitmap.h"
#include "drawing.h"
#include "layer.h"

#ifdef PBL_OLD_BITMAP_BOUNDS
/// The other fields stay hidden: code that walks the pixels expects 1 bit for each, and today there may be 2, 4 or 8.
struct GBitmap {
  uint32_t _before_bounds[2];
  GRect bounds __attribute__((deprecated("it is from an old SDK. Use gbitmap_get_bounds() or gbitmap_set_bounds()")));
  uint32_t _after_bounds;
};
#endif

#ifdef PBL_OLD_INVERTER_LAYER
typedef struct InverterLayer InverterLayer;

// The firmware still has such a layer, but it cannot follow the rows of a round screen.
static inline void _pbl_invert_layer(Layer *layer, GContext *ctx) {
  const GRect area = layer_convert_rect_to_screen(layer, layer_get_bounds(layer));
  GBitmap *screen = graphics_capture_frame_buffer(ctx);
  if (!screen) return;
  const int height = gbitmap_get_bounds(screen).size.h;
  for (int y = area.origin.y < 0 ? 0 : area.origin.y; y < area.origin.y + area.size.h && y < height; y++) {
    const GBitmapDataRowInfo row = gbitmap_get_data_row_info(screen, y);
    const int first = area.origin.x < row.min_x ? row.min_x : area.origin.x;
    for (int x = first; x < area.origin.x + area.size.w && x <= row.max_x; x++) {
      PBL_IF_COLOR_ELSE(row.data[x] ^= 0x3f, row.data[x / 8] ^= 1 << (x % 8));
    }
  }
  graphics_release_frame_buffer(ctx, screen);
}

/// Makes a layer that inverts the colours of whatever is under it.
__attribute__((deprecated("InverterLayer is from an old SDK. Draw with the colours swapped")))
static inline InverterLayer *inverter_layer_create(GRect frame) {
  Layer *layer = layer_create(frame);
  if (layer) layer_set_update_proc(layer, _pbl_invert_layer);
  return (InverterLayer *)layer;
}

/// The plain layer, to add to a window or to move.
static inline Layer *inverter_layer_get_layer(InverterLayer *inverter_layer) { return (Layer *)inverter_layer; }

/// Takes the layer out of its window, and frees it.
static inline void inverter_layer_destroy(InverterLayer *inverter_layer) {
  if (inverter_layer) layer_destroy((Layer *)inverter_layer);
}
#endif
