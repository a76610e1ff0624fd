// An app's life, and the user's preferences.
#pragma once

#include "clicks.h"

/// SDK 1 described an app in its C source.
#define PBL_APP_INFO(...) \
  _Static_assert(0, "PBL_APP_INFO is from SDK 1, and package.json has taken its place. Run: pebble convert-project")
#define PBL_APP_INFO_SIMPLE PBL_APP_INFO

/// Handles events until the app ends. Call it from main(), after pushing a window.
void app_event_loop(void);

// Starting and ending

typedef enum {
  APP_LAUNCH_SYSTEM,
  APP_LAUNCH_USER,
  APP_LAUNCH_PHONE,
  APP_LAUNCH_WAKEUP,
  APP_LAUNCH_WORKER,
  APP_LAUNCH_QUICK_LAUNCH,
  APP_LAUNCH_TIMELINE_ACTION,
  APP_LAUNCH_SMARTSTRAP,
} AppLaunchReason;

typedef enum {
  APP_QUICK_LAUNCH_ACTION_NONE,
  APP_QUICK_LAUNCH_ACTION_HOLD,
  APP_QUICK_LAUNCH_ACTION_TAP,
  APP_QUICK_LAUNCH_ACTION_COMBO,
} AppQuickLaunchAction;

typedef enum AppExitReason {
  APP_EXIT_NOT_SPECIFIED,
  APP_EXIT_ACTION_PERFORMED_SUCCESSFULLY,  ///< The watch goes back to the watchface, not to the launcher.
  NUM_EXIT_REASONS,
} AppExitReason;

/// What started the app.
AppLaunchReason launch_reason(void);
/// The launch code of the timeline action that started the app, or 0.
uint32_t launch_get_args(void);
/// The button with which the user started the app.
ButtonId launch_button(void);
/// How the buttons were pressed, if quick launch started the app.
AppQuickLaunchAction launch_get_quick_launch_action(void);
/// Says why the app is about to end, which decides what the watch shows next.
void exit_reason_set(AppExitReason reason);

// Focus: a notification or another system window can cover the app

typedef void (*AppFocusHandler)(bool in_focus);

typedef struct {
  AppFocusHandler will_focus;  ///< Before the transition
  AppFocusHandler did_focus;   ///< After it
} AppFocusHandlers;

/// Calls `handler` just before the app is covered or uncovered.
void app_focus_service_subscribe(AppFocusHandler handler);
/// Calls the handlers before and after the app is covered or uncovered.
void app_focus_service_subscribe_handlers(AppFocusHandlers handlers);
/// Stops reporting focus changes.
void app_focus_service_unsubscribe(void);

// Preferences

typedef enum PreferredContentSize {
  PreferredContentSizeSmall,
  PreferredContentSizeMedium,
  PreferredContentSizeLarge,
  PreferredContentSizeExtraLarge,
  NumPreferredContentSizes,
} PreferredContentSize;

/// The text size that the user has chosen.
PreferredContentSize preferred_content_size(void);
/// For how many milliseconds to show a result, such as "Sent".
uint32_t preferred_result_display_duration(void);
/// Whether Quiet Time is on.
bool quiet_time_is_active(void);
/// The watch's language and region, such as "en_US".
const char *i18n_get_system_locale(void);

#ifdef PBL_PLATFORM_APLITE
#define exit_reason_set(...) ((void)0)
#define preferred_content_size(...) PreferredContentSizeMedium
#define preferred_result_display_duration(...) 1000
#define quiet_time_is_active(...) _PBL_ABSENT
#endif

#ifdef PBL_SDK_FROZEN
#define launch_button(...) _PBL_ABSENT
#define launch_get_quick_launch_action(...) _PBL_ABSENT
#endif
