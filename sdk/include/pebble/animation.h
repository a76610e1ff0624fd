// Animations. One cannot be changed once it is scheduled or grouped, and it frees itself when it stops.
// The functions that change one return true on success.
#pragma once

#include "libc.h"

#define ANIMATION_DURATION_INFINITE UINT32_MAX
#define ANIMATION_PLAY_COUNT_INFINITE UINT32_MAX
#define ANIMATION_NORMALIZED_MIN 0
#define ANIMATION_NORMALIZED_MAX 65535

typedef struct Animation Animation;

/// From ANIMATION_NORMALIZED_MIN at the start to ANIMATION_NORMALIZED_MAX at the end. A curve may overshoot.
typedef int32_t AnimationProgress;

typedef enum {
  AnimationCurveLinear,
  AnimationCurveEaseIn,
  AnimationCurveEaseOut,
  AnimationCurveEaseInOut,
  AnimationCurveCustomFunction,
  AnimationCurveCustomInterpolationFunction,
  AnimationCurve_Reserved1,
  AnimationCurve_Reserved2,
  AnimationCurveDefault = AnimationCurveEaseInOut,
} AnimationCurve;

typedef AnimationProgress (*AnimationCurveFunction)(AnimationProgress linear);

typedef void (*AnimationStartedHandler)(Animation *animation, void *context);
/// `finished` is false if it was unscheduled early.
typedef void (*AnimationStoppedHandler)(Animation *animation, bool finished, void *context);

typedef struct AnimationHandlers {
  AnimationStartedHandler started;
  AnimationStoppedHandler stopped;
} AnimationHandlers;

typedef void (*AnimationSetupImplementation)(Animation *animation);
typedef void (*AnimationUpdateImplementation)(Animation *animation, const AnimationProgress progress);
typedef void (*AnimationTeardownImplementation)(Animation *animation);

/// What an animation does. Only `update` is needed.
typedef struct AnimationImplementation {
  AnimationSetupImplementation setup;
  AnimationUpdateImplementation update;
  AnimationTeardownImplementation teardown;
} AnimationImplementation;

/// An animation of 250 ms that eases in and out, or NULL.
Animation *animation_create(void);
/// A copy of an animation that is not scheduled, or NULL.
Animation *animation_clone(Animation *animation);
/// Stops an animation and frees it.
bool animation_destroy(Animation *animation);

/// Groups animations to play one after another. The list ends with NULL.
Animation *animation_sequence_create(Animation *first, Animation *second, Animation *third, ...);
/// Groups an array of animations to play one after another.
Animation *animation_sequence_create_from_array(Animation **animations, uint32_t count);
/// Groups animations to play together. The list ends with NULL.
Animation *animation_spawn_create(Animation *first, Animation *second, Animation *third, ...);
/// Groups an array of animations to play together.
Animation *animation_spawn_create_from_array(Animation **animations, uint32_t count);

/// Starts an animation, after its delay.
bool animation_schedule(Animation *animation);
/// Stops an animation where it is.
bool animation_unschedule(Animation *animation);
/// Stops all of the app's animations.
void animation_unschedule_all(void);
/// Whether an animation is waiting or playing.
bool animation_is_scheduled(Animation *animation);
/// Stores for how long a scheduled animation has played, which is negative during its delay.
bool animation_get_elapsed(Animation *animation, int32_t *elapsed_ms);
/// Jumps a scheduled animation forward to this time.
bool animation_set_elapsed(Animation *animation, uint32_t elapsed_ms);

/// Sets what an animation does. The struct is not copied, and must stay alive.
bool animation_set_implementation(Animation *animation, const AnimationImplementation *implementation);
/// What an animation does.
const AnimationImplementation *animation_get_implementation(Animation *animation);
/// Sets the functions called when it starts and stops, and their context.
bool animation_set_handlers(Animation *animation, AnimationHandlers handlers, void *context);
/// The context that was given with the handlers.
void *animation_get_context(Animation *animation);
/// Sets how long one play takes.
bool animation_set_duration(Animation *animation, uint32_t duration_ms);
/// How many milliseconds it takes, with or without its delay and its repeats.
uint32_t animation_get_duration(Animation *animation, bool include_delay, bool include_repeats);
/// Sets how long it waits after being scheduled.
bool animation_set_delay(Animation *animation, uint32_t delay_ms);
/// How many milliseconds it waits after being scheduled.
uint32_t animation_get_delay(Animation *animation);
/// Sets how many times it plays, which may be ANIMATION_PLAY_COUNT_INFINITE.
bool animation_set_play_count(Animation *animation, uint32_t count);
/// How many times it plays.
uint32_t animation_get_play_count(Animation *animation);
/// Sets whether it plays from its end to its start.
bool animation_set_reverse(Animation *animation, bool reverse);
/// Whether it plays from its end to its start.
bool animation_get_reverse(Animation *animation);
/// Sets how it speeds up and slows down.
bool animation_set_curve(Animation *animation, AnimationCurve curve);
/// How it speeds up and slows down.
AnimationCurve animation_get_curve(Animation *animation);
/// Gives it a curve of the app's own.
bool animation_set_custom_curve(Animation *animation, AnimationCurveFunction curve);
/// Its custom curve, or NULL.
AnimationCurveFunction animation_get_custom_curve(Animation *animation);
