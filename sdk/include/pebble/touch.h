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
#define app_touch_navigation_enable(...) 0
#define pan_recognizer_create(...) 0
#define pan_recognizer_get_delta_since_prev(...) 0
#define pan_recognizer_get_delta_since_start(...) 0
#define pan_recognizer_get_total_delta(...) 0
#define pan_recognizer_get_velocity(...) 0
#define recognizer_destroy(...) 0
#define recognizer_set_fail_after(...) 0
#define recognizer_set_simultaneous_with(...) 0
#define swipe_recognizer_create(...) 0
#define swipe_recognizer_get_direction(...) 0
#define swipe_recognizer_get_velocity(...) 0
#define tap_recognizer_create(...) 0
#define tap_recognizer_get_tap_point(...) 0
#define touch_service_is_enabled(...) 0
#define touch_service_subscribe(...) 0
#define touch_service_unsubscribe(...) 0
#define window_attach_recognizer(...) 0
#define window_detach_recognizer(...) 0
#define window_set_touch_bridge_disabled(...) 0
#endif
