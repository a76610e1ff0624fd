// Images in memory, and animated PNG files.
#pragma once

#include "color.h"
#include "geometry.h"

typedef enum GBitmapFormat {
  GBitmapFormat1Bit,  ///< Black and white, the lowest bit leftmost, in rows of whole 32-bit words
  GBitmapFormat8Bit,  ///< A GColor for each pixel
  GBitmapFormat1BitPalette,
  GBitmapFormat2BitPalette,
  GBitmapFormat4BitPalette,
  GBitmapFormat8BitCircular,  ///< A round screen, whose rows differ in length
} GBitmapFormat;

typedef struct GBitmap GBitmap;

typedef struct {
  uint8_t *data;  ///< Where column 0 would be. Only the pixels from min_x to max_x may be touched.
  int16_t min_x, max_x;
} GBitmapDataRowInfo;

/// Loads an image resource onto the heap. Returns NULL if there is no room.
GBitmap *gbitmap_create_with_resource(uint32_t resource_id);
/// Wraps an image in Pebble's PBI format, without copying it. The data must stay alive.
GBitmap *gbitmap_create_with_data(const uint8_t *pbi);
/// Decodes a PNG file with a palette or in greys. Returns NULL on failure.
GBitmap *gbitmap_create_from_png_data(const uint8_t *png, size_t size);
/// A view of part of another bitmap, which must stay alive.
GBitmap *gbitmap_create_as_sub_bitmap(const GBitmap *whole, GRect part);
/// A bitmap whose pixels are all 0, or NULL.
GBitmap *gbitmap_create_blank(GSize size, GBitmapFormat format);
/// A blank bitmap that uses this palette, and can free it when it is destroyed.
GBitmap *gbitmap_create_blank_with_palette(GSize size, GBitmapFormat format, GColor *palette, bool free_on_destroy);
/// A copy of a GBitmapFormat1Bit bitmap, with a palette that can be changed.
GBitmap *gbitmap_create_palettized_from_1bit(const GBitmap *original);
/// Frees a bitmap, and the pixels and palette that it owns.
void gbitmap_destroy(GBitmap *bitmap);

/// How the pixels are stored.
GBitmapFormat gbitmap_get_format(const GBitmap *bitmap);
/// The part of the pixel data that is the image.
GRect gbitmap_get_bounds(const GBitmap *bitmap);
/// Chooses the part of the pixel data that is the image.
void gbitmap_set_bounds(GBitmap *bitmap, GRect bounds);
/// The distance from one row to the next. A circular bitmap has none: see gbitmap_get_data_row_info().
uint16_t gbitmap_get_bytes_per_row(const GBitmap *bitmap);
/// The address of the pixels.
uint8_t *gbitmap_get_data(const GBitmap *bitmap);
/// Where a row is and which of its columns exist, in any format.
GBitmapDataRowInfo gbitmap_get_data_row_info(const GBitmap *bitmap, uint16_t y);
/// Gives a bitmap other pixels. The old ones are not freed.
void gbitmap_set_data(GBitmap *bitmap, uint8_t *pixels, GBitmapFormat format, uint16_t bytes_per_row,
                      bool free_on_destroy);
/// The bitmap's palette, which may be edited, or NULL.
GColor *gbitmap_get_palette(const GBitmap *bitmap);
/// Gives a bitmap another palette, with as many colours as its format has.
void gbitmap_set_palette(GBitmap *bitmap, GColor *palette, bool free_on_destroy);

// Animated PNG

#define PLAY_COUNT_INFINITE UINT32_MAX
#define PLAY_DURATION_INFINITE UINT32_MAX

typedef struct GBitmapSequence GBitmapSequence;

/// Opens an APNG file that is a raw resource. Returns NULL on failure.
GBitmapSequence *gbitmap_sequence_create_with_resource(uint32_t resource_id);
/// Frees a sequence.
void gbitmap_sequence_destroy(GBitmapSequence *sequence);
/// Draws the next frame into `bitmap` and stores how long it should show. Returns false at the end.
bool gbitmap_sequence_update_bitmap_next_frame(GBitmapSequence *sequence, GBitmap *bitmap, uint32_t *delay_ms);
/// Advances `bitmap` to the frame due at this time from the start. Returns whether it changed.
bool gbitmap_sequence_update_bitmap_by_elapsed(GBitmapSequence *sequence, GBitmap *bitmap, uint32_t elapsed_ms);
/// Goes back to the first frame. Returns true on success.
bool gbitmap_sequence_restart(GBitmapSequence *sequence);
/// The size of the bitmap that the frames need.
GSize gbitmap_sequence_get_bitmap_size(GBitmapSequence *sequence);
/// How many frames of this play have been drawn.
int32_t gbitmap_sequence_get_current_frame_idx(GBitmapSequence *sequence);
/// The number of frames in one play.
uint32_t gbitmap_sequence_get_total_num_frames(GBitmapSequence *sequence);
/// How many times it plays, or PLAY_COUNT_INFINITE.
uint32_t gbitmap_sequence_get_play_count(GBitmapSequence *sequence);
/// Sets how many times it plays.
void gbitmap_sequence_set_play_count(GBitmapSequence *sequence, uint32_t count);
