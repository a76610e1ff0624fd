// The part of the screen that Quick View leaves free. See also layer_get_unobstructed_bounds().
#pragma once

#include "animation.h"
#include "geometry.h"

typedef void (*UnobstructedAreaWillChangeHandler)(GRect final_area, void *context);
typedef void (*UnobstructedAreaChangeHandler)(AnimationProgress progress, void *context);
typedef void (*UnobstructedAreaDidChangeHandler)(void *context);

/// Any may be NULL.
typedef struct UnobstructedAreaHandlers {
  UnobstructedAreaWillChangeHandler will_change;
  UnobstructedAreaChangeHandler change;
  UnobstructedAreaDidChangeHandler did_change;
} UnobstructedAreaHandlers;

/// Calls the handlers before, while and after an overlay slides in or out.
void unobstructed_area_service_subscribe(UnobstructedAreaHandlers handlers, void *context);
/// Stops reporting overlays.
void unobstructed_area_service_unsubscribe(void);

#ifdef PBL_PLATFORM_APLITE
#define unobstructed_area_service_subscribe(...) ((void)0)
#define unobstructed_area_service_unsubscribe(...) ((void)0)
#endif
