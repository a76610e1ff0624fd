// Drawing inside a layer's update procedure. Coordinates are the layer's, and angles go clockwise from the top.
#pragma once

#include "bitmap.h"

typedef struct GContext GContext;

/// How a bitmap is combined with what is under it. Colour bitmaps have only Assign and Set.
typedef enum {
  GCompOpAssign,  ///< Replaces it
  GCompOpAssignInverted,
  GCompOpOr,     ///< Draws only the white pixels
  GCompOpAnd,    ///< Draws only the black pixels
  GCompOpClear,  ///< Draws the white pixels in black
  GCompOpSet,    ///< Honours transparency; for GBitmapFormat1Bit, draws the black pixels in white
} GCompOp;

typedef enum {
  GCornerNone = 0,
  GCornerTopLeft = 1,
  GCornerTopRight = 2,
  GCornerBottomLeft = 4,
  GCornerBottomRight = 8,
  GCornersTop = 1 + 2,
  GCornersBottom = 4 + 8,
  GCornersLeft = 1 + 4,
  GCornersRight = 2 + 8,
  GCornersAll = 1 + 2 + 4 + 8,
} GCornerMask;

// Settings

/// Sets the colour of pixels, lines and outlines.
void graphics_context_set_stroke_color(GContext *ctx, GColor color);
/// Sets the width of lines and outlines. Odd widths come out exactly.
void graphics_context_set_stroke_width(GContext *ctx, uint8_t width);
/// Sets the colour of filled shapes.
void graphics_context_set_fill_color(GContext *ctx, GColor color);
/// Sets the colour of text.
void graphics_context_set_text_color(GContext *ctx, GColor color);
/// Sets how bitmaps are drawn. Shapes and text are not affected.
void graphics_context_set_compositing_mode(GContext *ctx, GCompOp mode);
/// Sets whether edges are smoothed on a colour screen. At first they are.
void graphics_context_set_antialiased(GContext *ctx, bool enabled);

// Shapes

/// Sets one pixel to the stroke colour.
void graphics_draw_pixel(GContext *ctx, GPoint point);
/// Draws a straight line, both ends included.
void graphics_draw_line(GContext *ctx, GPoint from, GPoint to);
/// Outlines a rectangle.
void graphics_draw_rect(GContext *ctx, GRect rect);
/// Outlines a rectangle with four rounded corners.
void graphics_draw_round_rect(GContext *ctx, GRect rect, uint16_t corner_radius);
/// Fills a rectangle, rounding the corners named.
void graphics_fill_rect(GContext *ctx, GRect rect, uint16_t corner_radius, GCornerMask corners);
/// Outlines a circle.
void graphics_draw_circle(GContext *ctx, GPoint center, uint16_t radius);
/// Fills a circle.
void graphics_fill_circle(GContext *ctx, GPoint center, uint16_t radius);
/// Draws part of a rectangle's circle, from the smaller angle to the larger.
void graphics_draw_arc(GContext *ctx, GRect rect, GOvalScaleMode mode, int32_t start_angle, int32_t end_angle);
/// Fills part of a ring, which reaches `thickness` pixels in from a rectangle's circle.
void graphics_fill_radial(GContext *ctx, GRect rect, GOvalScaleMode mode, uint16_t thickness, int32_t start_angle,
                          int32_t end_angle);

// Paths

typedef struct GPathInfo {
  uint32_t num_points;
  GPoint *points;
} GPathInfo;

typedef struct GPath {
  uint32_t num_points;
  GPoint *points;
  int32_t rotation;
  GPoint offset;
} GPath;

/// A polygon, or NULL. The points are not copied, and must stay alive.
GPath *gpath_create(const GPathInfo *outline);
/// Frees a path, but not its points.
void gpath_destroy(GPath *path);
/// Sets where the path's (0, 0) is drawn.
void gpath_move_to(GPath *path, GPoint offset);
/// Sets the path's angle about its (0, 0).
void gpath_rotate_to(GPath *path, int32_t angle);
/// Fills a path.
void gpath_draw_filled(GContext *ctx, GPath *path);
/// Outlines a path, joining its last point to its first.
void gpath_draw_outline(GContext *ctx, GPath *path);
/// Draws a path as a line with two ends.
void gpath_draw_outline_open(GContext *ctx, GPath *path);

// Bitmaps

/// Draws a bitmap, cut or repeated to fill `rect`. It is never scaled.
void graphics_draw_bitmap_in_rect(GContext *ctx, const GBitmap *bitmap, GRect rect);
/// Draws a bitmap turned about its point `pivot`, which lands on `position`. This is slow.
void graphics_draw_rotated_bitmap(GContext *ctx, GBitmap *bitmap, GPoint pivot, int angle, GPoint position);

// The screen's own pixels

/// Lends out the screen as a bitmap, or returns NULL. Nothing else draws until it is released.
GBitmap *graphics_capture_frame_buffer(GContext *ctx);
/// Like graphics_capture_frame_buffer(), but returns NULL if the screen cannot be had in this format.
GBitmap *graphics_capture_frame_buffer_format(GContext *ctx, GBitmapFormat format);
/// Gives the screen back, as must be done before the update procedure returns.
bool graphics_release_frame_buffer(GContext *ctx, GBitmap *frame_buffer);
/// Whether the screen is lent out.
bool graphics_frame_buffer_is_captured(GContext *ctx);
