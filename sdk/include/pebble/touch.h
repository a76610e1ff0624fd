// The touch screen, on watches that define PBL_TOUCH.
#pragma once

#include "window.h"

// Raw touches

typedef enum TouchEventType { TouchEvent_Touchdown, TouchEvent_Liftoff, TouchEvent_PositionUpdate } TouchEventType;

typedef struct TouchEvent {
  TouchEventType type : 8;
  bool non_navigational;  ///< This touch should not move the user around the app.
  int16_t x, y;
} TouchEvent;

typedef void (*TouchServiceHandler)(const TouchEvent *event, void *context);

/// Whether this watch has a touch screen, and the user has left it on.
bool touch_service_is_enabled(void);
/// Calls `handler` as a finger lands, moves and lifts.
void touch_service_subscribe(TouchServiceHandler handler, void *context);
/// Stops reporting touches.
void touch_service_unsubscribe(void);
/// Sets whether the system's own gestures work this app's menus and buttons.
void app_touch_navigation_enable(bool enabled);
/// Keeps the system's own gestures away from one window.
void window_set_touch_bridge_disabled(Window *window, bool disabled);

// Gestures

typedef struct Recognizer Recognizer;

typedef enum RecognizerEventType {
  RecognizerEvent_Started,
  RecognizerEvent_Updated,
  RecognizerEvent_Completed,
  RecognizerEvent_Cancelled,
} RecognizerEvent;

typedef enum PanAxis { PanAxis_Horizontal, PanAxis_Vertical } PanAxis;

/// A set of bits.
typedef enum SwipeDirection {
  SwipeDirection_None = 0,
  SwipeDirection_Up = 1,
  SwipeDirection_Down = 2,
  SwipeDirection_Left = 4,
  SwipeDirection_Right = 8,
} SwipeDirection;

typedef void (*RecognizerEventCb)(const Recognizer *recognizer, RecognizerEvent event);
/// Returns true if both may recognise the same touch.
typedef bool (*RecognizerSimultaneousWithCb)(const Recognizer *recognizer, const Recognizer *other);

/// Lets a recognizer see a window's touches.
void window_attach_recognizer(Window *window, Recognizer *recognizer);
/// Takes a recognizer off a window.
void window_detach_recognizer(Window *window, Recognizer *recognizer);
/// Frees a recognizer that is not attached.
void recognizer_destroy(Recognizer *recognizer);
/// Makes a recognizer wait until `other` has ruled its own gesture out.
void recognizer_set_fail_after(Recognizer *recognizer, Recognizer *other);
/// Sets the function that says which recognizers may be active together with this one.
void recognizer_set_simultaneous_with(Recognizer *recognizer, RecognizerSimultaneousWithCb callback);

/// A recognizer of taps, or NULL.
Recognizer *tap_recognizer_create(RecognizerEventCb callback, void *context);
/// Where the tap was.
GPoint tap_recognizer_get_tap_point(const Recognizer *recognizer);

/// A recognizer of drags along one axis, or NULL.
Recognizer *pan_recognizer_create(RecognizerEventCb callback, void *context, PanAxis axis);
/// How far the finger has moved since it landed.
GPoint pan_recognizer_get_total_delta(const Recognizer *recognizer);
/// How far the finger has moved since the drag was recognised.
GPoint pan_recognizer_get_delta_since_start(const Recognizer *recognizer);
/// How far the finger has moved since the previous event.
GPoint pan_recognizer_get_delta_since_prev(const Recognizer *recognizer);
/// The speed of the drag, in pixels a second.
GPoint pan_recognizer_get_velocity(const Recognizer *recognizer);

/// A recognizer of quick flicks in any of a set of SwipeDirection bits, or NULL.
Recognizer *swipe_recognizer_create(RecognizerEventCb callback, void *context, uint8_t directions);
/// Which way the flick went.
SwipeDirection swipe_recognizer_get_direction(const Recognizer *recognizer);
/// The speed of the flick, in pixels a second.
GPoint swipe_recognizer_get_velocity(const Recognizer *recognizer);

#ifdef PBL_SDK_FROZEN
#define app_touch_navigation_enable(...) _PBL_ABSENT
#define pan_recognizer_create(...) _PBL_ABSENT
#define pan_recognizer_get_delta_since_prev(...) _PBL_ABSENT
#define pan_recognizer_get_delta_since_start(...) _PBL_ABSENT
#define pan_recognizer_get_total_delta(...) _PBL_ABSENT
#define pan_recognizer_get_velocity(...) _PBL_ABSENT
#define recognizer_destroy(...) _PBL_ABSENT
#define recognizer_set_fail_after(...) _PBL_ABSENT
#define recognizer_set_simultaneous_with(...) _PBL_ABSENT
#define swipe_recognizer_create(...) _PBL_ABSENT
#define swipe_recognizer_get_direction(...) _PBL_ABSENT
#define swipe_recognizer_get_velocity(...) _PBL_ABSENT
#define tap_recognizer_create(...) _PBL_ABSENT
#define tap_recognizer_get_tap_point(...) _PBL_ABSENT
#define touch_service_is_enabled(...) _PBL_ABSENT
#define touch_service_subscribe(...) _PBL_ABSENT
#define touch_service_unsubscribe(...) _PBL_ABSENT
#define window_attach_recognizer(...) _PBL_ABSENT
#define window_detach_recognizer(...) _PBL_ABSENT
#define window_set_touch_bridge_disabled(...) _PBL_ABSENT
#endif
