// The icon and the line of text that the launcher shows for an app.
#pragma once

#include "clock.h"

/// A PUBLISHED_ID_ constant, from the project's publishedMedia.
typedef uint32_t PublishedId;

#define APP_GLANCE_SLICE_DEFAULT_ICON ((PublishedId)0)
#define APP_GLANCE_SLICE_NO_EXPIRATION ((time_t)0)

typedef struct AppGlanceSliceLayout {
  PublishedId icon;
  const char *subtitle_template_string;
} AppGlanceSliceLayout;

/// What to show until a certain moment.
typedef struct AppGlanceSlice {
  AppGlanceSliceLayout layout;
  time_t expiration_time;
} AppGlanceSlice;

/// A set of bits.
typedef enum AppGlanceResult {
  APP_GLANCE_RESULT_SUCCESS = 0,
  APP_GLANCE_RESULT_INVALID_TEMPLATE_STRING = 1,
  APP_GLANCE_RESULT_TEMPLATE_STRING_TOO_LONG = 2,
  APP_GLANCE_RESULT_INVALID_ICON = 4,
  APP_GLANCE_RESULT_SLICE_CAPACITY_EXCEEDED = 8,
  APP_GLANCE_RESULT_EXPIRES_IN_THE_PAST = 16,
  APP_GLANCE_RESULT_INVALID_SESSION = 32,
} AppGlanceResult;

typedef struct AppGlanceReloadSession AppGlanceReloadSession;
typedef void (*AppGlanceReloadCallback)(AppGlanceReloadSession *session, size_t slice_limit, void *context);

/// Clears the glance, then lets `callback` add the new slices.
void app_glance_reload(AppGlanceReloadCallback callback, void *context);
/// Adds a copy of a slice. Works only inside the reload callback.
AppGlanceResult app_glance_add_slice(AppGlanceReloadSession *session, AppGlanceSlice slice);

#ifdef PBL_PLATFORM_APLITE
#define app_glance_add_slice(...) APP_GLANCE_RESULT_INVALID_SESSION
#define app_glance_reload(...) ((void)0)
#endif
