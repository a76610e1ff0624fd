// The vibration motor.
#pragma once

#include "libc.h"

typedef struct {
  const uint32_t *durations;  ///< In milliseconds: on, off, on, and so on
  uint32_t num_segments;
} VibePattern;

/// Buzzes briefly.
void vibes_short_pulse(void);
/// Buzzes for longer.
void vibes_long_pulse(void);
/// Buzzes twice.
void vibes_double_pulse(void);
/// Buzzes in a pattern of the app's own.
void vibes_enqueue_custom_pattern(VibePattern pattern);
/// Stops the motor, and drops the rest of its pattern.
void vibes_cancel(void);
