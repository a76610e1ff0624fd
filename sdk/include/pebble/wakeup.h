// Starting the app at a set time.
#pragma once

#include "clock.h"

typedef int32_t WakeupId;
typedef void (*WakeupHandler)(WakeupId id, int32_t cookie);

/// Books a wakeup, up to 8 per app and a minute away from any other. Returns its id, or a negative StatusCode.
WakeupId wakeup_schedule(time_t moment, int32_t cookie, bool notify_if_missed);
/// Whether a wakeup is still to come. Stores its time in `moment` unless that is NULL.
bool wakeup_query(WakeupId id, time_t *moment);
/// Cancels one wakeup.
void wakeup_cancel(WakeupId id);
/// Cancels all of this app's wakeups.
void wakeup_cancel_all(void);
/// Calls `handler` for wakeups that come while the app is running.
void wakeup_service_subscribe(WakeupHandler handler);
/// Whether a wakeup started the app. If so, stores its id and cookie.
bool wakeup_get_launch_event(WakeupId *id, int32_t *cookie);
