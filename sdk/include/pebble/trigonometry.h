// Trigonometry in whole numbers, as the watch has no floating-point unit for apps.
#pragma once

#include "libc.h"

/// What sin_lookup() and cos_lookup() return for 1.0.
#define TRIG_MAX_RATIO 65535
/// One full turn.
#define TRIG_MAX_ANGLE 65536

/// Converts degrees to the watch's angles.
#define DEG_TO_TRIGANGLE(degrees) ((degrees) * TRIG_MAX_ANGLE / 360)
/// Converts one of the watch's angles to degrees.
#define TRIGANGLE_TO_DEG(angle) ((angle) * 360 / TRIG_MAX_ANGLE)

/// The sine of `angle`, from -TRIG_MAX_RATIO to TRIG_MAX_RATIO.
int32_t sin_lookup(int32_t angle);
/// The cosine of `angle`, from -TRIG_MAX_RATIO to TRIG_MAX_RATIO.
int32_t cos_lookup(int32_t angle);
/// The angle from the x axis to the point (x, y), from 0 to TRIG_MAX_ANGLE.
int32_t atan2_lookup(int16_t y, int16_t x);
