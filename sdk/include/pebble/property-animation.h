// Animations that move one value of a subject, such as a layer's frame, from a start to an end.
#pragma once

#include "animation.h"
#include "layer.h"

typedef struct PropertyAnimation PropertyAnimation;

typedef GPoint GPointReturn;
typedef GRect GRectReturn;

typedef void (*Int16Setter)(void *subject, int16_t value);
typedef void (*UInt32Setter)(void *subject, uint32_t value);
typedef void (*GPointSetter)(void *subject, GPoint value);
typedef void (*GRectSetter)(void *subject, GRect value);
typedef void (*GColor8Setter)(void *subject, GColor8 value);

typedef int16_t (*Int16Getter)(void *subject);
typedef uint32_t (*UInt32Getter)(void *subject);
typedef GPointReturn (*GPointGetter)(void *subject);
typedef GRectReturn (*GRectGetter)(void *subject);
typedef GColor8 (*GColor8Getter)(void *subject);

typedef struct PropertyAnimationAccessors {
  union {
    Int16Setter int16;
    GPointSetter gpoint;
    GRectSetter grect;
    GColor8Setter gcolor8;
    UInt32Setter uint32;
  } setter;
  union {
    Int16Getter int16;
    GPointGetter gpoint;
    GRectGetter grect;
    GColor8Getter gcolor8;
    UInt32Getter uint32;
  } getter;
} PropertyAnimationAccessors;

/// base.update is the property_animation_update_ function for the type that the accessors take.
typedef struct PropertyAnimationImplementation {
  AnimationImplementation base;
  PropertyAnimationAccessors accessors;
} PropertyAnimationImplementation;

/// Animates a layer's frame. A NULL start or end stands for the current frame.
PropertyAnimation *property_animation_create_layer_frame(Layer *layer, GRect *from, GRect *to);
/// Animates the origin of a layer's bounds. A NULL start or end stands for the current origin.
PropertyAnimation *property_animation_create_bounds_origin(Layer *layer, GPoint *from, GPoint *to);
/// Animates any value through its accessors. A NULL start or end is read with the getter.
PropertyAnimation *property_animation_create(const PropertyAnimationImplementation *implementation, void *subject,
                                             void *from, void *to);
/// Stops a property animation and frees it.
void property_animation_destroy(PropertyAnimation *animation);
/// The plain Animation, to set up and schedule.
Animation *property_animation_get_animation(PropertyAnimation *animation);
/// A copy of a property animation, or NULL.
#define property_animation_clone(animation) ((PropertyAnimation *)animation_clone((Animation *)(animation)))

/// The update function for an int16_t.
void property_animation_update_int16(PropertyAnimation *animation, const uint32_t progress);
/// The update function for a uint32_t.
void property_animation_update_uint32(PropertyAnimation *animation, const uint32_t progress);
/// The update function for a GPoint.
void property_animation_update_gpoint(PropertyAnimation *animation, const uint32_t progress);
/// The update function for a GRect.
void property_animation_update_grect(PropertyAnimation *animation, const uint32_t progress);
/// The update function for a GColor8.
void property_animation_update_gcolor8(PropertyAnimation *animation, const uint32_t progress);

/// Reads the subject into `subject`, or with `set` changes it. Returns true on success.
bool property_animation_subject(PropertyAnimation *animation, void **subject, bool set);
/// Reads the start into `value`, or with `set` changes it. Returns true on success.
bool property_animation_from(PropertyAnimation *animation, void *value, size_t size, bool set);
/// Reads the end into `value`, or with `set` changes it. Returns true on success.
bool property_animation_to(PropertyAnimation *animation, void *value, size_t size, bool set);

// The same by type. Each takes a pointer to the value.

#define _PBL_GET_END(end, type, animation, value) property_animation_##end((animation), (value), sizeof(type), false)
#define _PBL_SET_END(end, type, animation, value) property_animation_##end((animation), (value), sizeof(type), true)

#define property_animation_get_subject(animation, subject) property_animation_subject((animation), (subject), false)
#define property_animation_set_subject(animation, subject) property_animation_subject((animation), (subject), true)

#define property_animation_get_from_int16(animation, value) _PBL_GET_END(from, int16_t, animation, value)
#define property_animation_get_from_gpoint(animation, value) _PBL_GET_END(from, GPoint, animation, value)
#define property_animation_get_from_grect(animation, value) _PBL_GET_END(from, GRect, animation, value)
#define property_animation_get_to_int16(animation, value) _PBL_GET_END(to, int16_t, animation, value)
#define property_animation_get_to_gpoint(animation, value) _PBL_GET_END(to, GPoint, animation, value)
#define property_animation_get_to_grect(animation, value) _PBL_GET_END(to, GRect, animation, value)

#define property_animation_set_from_int16(animation, value) _PBL_SET_END(from, int16_t, animation, value)
#define property_animation_set_from_gpoint(animation, value) _PBL_SET_END(from, GPoint, animation, value)
#define property_animation_set_from_grect(animation, value) _PBL_SET_END(from, GRect, animation, value)
#define property_animation_set_to_int16(animation, value) _PBL_SET_END(to, int16_t, animation, value)
#define property_animation_set_to_gpoint(animation, value) _PBL_SET_END(to, GPoint, animation, value)
#define property_animation_set_to_grect(animation, value) _PBL_SET_END(to, GRect, animation, value)
