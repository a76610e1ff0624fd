// Colours: two bits each of alpha, red, green and blue.
#pragma once

#include "../gcolor_definitions.h"
#include "libc.h"

#ifdef PBL_COLOR
/// The first value on a colour screen, else the second.
#define PBL_IF_COLOR_ELSE(color, black_and_white) (color)
#else
#define PBL_IF_COLOR_ELSE(color, black_and_white) (black_and_white)
#endif
/// The first value on a black-and-white screen, else the second.
#define PBL_IF_BW_ELSE(black_and_white, color) PBL_IF_COLOR_ELSE(color, black_and_white)
/// The older name of PBL_IF_COLOR_ELSE().
#define COLOR_FALLBACK(color, black_and_white) PBL_IF_COLOR_ELSE(color, black_and_white)

typedef union GColor8 {
  uint8_t argb;
  struct {
    uint8_t b : 2, g : 2, r : 2;
    uint8_t a : 2;  ///< 3 is opaque, and 0 is clear.
  };
} GColor8;

typedef GColor8 GColor;

#define _PBL_CHANNEL(level, position) ((uint8_t)(level) / 64 << (position))

/// A colour from four levels of 0 to 255, of which the top two bits count.
#define GColorFromRGBA(red, green, blue, alpha) \
  _PBL_COLOR(_PBL_CHANNEL(alpha, 6) | _PBL_CHANNEL(red, 4) | _PBL_CHANNEL(green, 2) | _PBL_CHANNEL(blue, 0))
/// An opaque colour from three levels of 0 to 255.
#define GColorFromRGB(red, green, blue) GColorFromRGBA(red, green, blue, 0xff)
/// An opaque colour from 0xRRGGBB.
#define GColorFromHEX(rgb) GColorFromRGB((rgb) >> 16, (rgb) >> 8, rgb)

/// Whether two colours look the same. They are unions, so == cannot compare them.
bool gcolor_equal(GColor8 a, GColor8 b);
/// Black or white, whichever is easier to read on this background.
GColor8 gcolor_legible_over(GColor8 background);
