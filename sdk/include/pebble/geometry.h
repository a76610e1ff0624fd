// Points, sizes and rectangles, in pixels. x grows to the right and y downwards.
#pragma once

#include "libc.h"

#ifdef PBL_ROUND
/// The first value on a round screen, else the second.
#define PBL_IF_ROUND_ELSE(round, rectangular) (round)
#else
#define PBL_IF_ROUND_ELSE(round, rectangular) (rectangular)
#endif
/// The first value on a rectangular screen, else the second.
#define PBL_IF_RECT_ELSE(rectangular, round) PBL_IF_ROUND_ELSE(round, rectangular)

typedef struct GPoint {
  int16_t x, y;
} GPoint;

typedef struct GSize {
  int16_t w, h;
} GSize;

typedef struct GRect {
  GPoint origin;
  GSize size;
} GRect;

typedef struct {
  int16_t top, right, bottom, left;
} GEdgeInsets;

#define GPoint(left, top) ((GPoint){.x = (left), .y = (top)})
#define GSize(width, height) ((GSize){.w = (width), .h = (height)})
#define GRect(left, top, width, height) ((GRect){.origin = {(left), (top)}, .size = {(width), (height)}})

#define GPointZero GPoint(0, 0)
#define GSizeZero GSize(0, 0)
#define GRectZero GRect(0, 0, 0, 0)

#define GEdgeInsets4(top, right, bottom, left) ((GEdgeInsets){(top), (right), (bottom), (left)})
#define GEdgeInsets3(top, sides, bottom) GEdgeInsets4(top, sides, bottom, sides)
#define GEdgeInsets2(ends, sides) GEdgeInsets3(ends, sides, ends)
#define GEdgeInsets1(all) GEdgeInsets2(all, all)
#define GEdgeInsetsN(first, second, third, fourth, fifth, ...) fifth
/// Insets from one to four values, as for a margin in CSS.
#define GEdgeInsets(...) \
  GEdgeInsetsN(__VA_ARGS__, GEdgeInsets4, GEdgeInsets3, GEdgeInsets2, GEdgeInsets1, 0)(__VA_ARGS__)

typedef enum GAlign {
  GAlignCenter,
  GAlignTopLeft,
  GAlignTopRight,
  GAlignTop,
  GAlignLeft,
  GAlignBottom,
  GAlignRight,
  GAlignBottomRight,
  GAlignBottomLeft,
} GAlign;

/// Whether a circle's diameter is the shorter or the longer side of its rectangle.
typedef enum { GOvalScaleModeFitCircle, GOvalScaleModeFillCircle } GOvalScaleMode;

/// Whether two points are the same.
bool gpoint_equal(const GPoint *const a, const GPoint *const b);
/// Whether two sizes are the same.
bool gsize_equal(const GSize *a, const GSize *b);
/// Whether two rectangles have the same origin and size.
bool grect_equal(const GRect *const a, const GRect *const b);
/// Whether both the width and the height are 0.
bool grect_is_empty(const GRect *const rect);
/// Whether a point lies inside a rectangle.
bool grect_contains_point(const GRect *rect, const GPoint *point);
/// The middle of a rectangle.
GPoint grect_center_point(const GRect *rect);
/// Makes a negative width or height positive, covering the same area.
void grect_standardize(GRect *rect);
/// Cuts `rect` down to the part that is inside `limit`.
void grect_clip(GRect *const rect, const GRect *const limit);
/// Moves `rect` to a place within `container`, and with `clip` cuts off what sticks out.
void grect_align(GRect *rect, const GRect *container, const GAlign alignment, const bool clip);
/// A rectangle made smaller by the same amount on every side.
GRect grect_crop(GRect rect, const int32_t margin);
/// A rectangle made smaller by an amount for each side. Negative amounts make it larger.
GRect grect_inset(GRect rect, GEdgeInsets insets);
/// The point on a rectangle's circle at `angle`, clockwise from the top.
GPoint gpoint_from_polar(GRect container, GOvalScaleMode mode, int32_t angle);
/// A rectangle of this size, centred on the point that gpoint_from_polar() gives.
GRect grect_centered_from_polar(GRect container, GOvalScaleMode mode, int32_t angle, GSize size);
