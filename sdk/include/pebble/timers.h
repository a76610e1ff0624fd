// Being called as time passes.
#pragma once

#include "clock.h"

/// A set of bits.
typedef enum {
  SECOND_UNIT = 1,
  MINUTE_UNIT = 2,
  HOUR_UNIT = 4,
  DAY_UNIT = 8,
  MONTH_UNIT = 16,
  YEAR_UNIT = 32,
} TimeUnits;

typedef void (*TickHandler)(struct tm *now, TimeUnits units_changed);

/// Calls `handler` whenever one of `units` changes on the clock. Replaces the previous subscription.
void tick_timer_service_subscribe(TimeUnits units, TickHandler handler);
/// Stops the ticks.
void tick_timer_service_unsubscribe(void);

typedef struct AppTimer AppTimer;
typedef void (*AppTimerCallback)(void *context);

/// Calls `callback` once, after a delay. The handle is good until then.
AppTimer *app_timer_register(uint32_t delay_ms, AppTimerCallback callback, void *context);
/// Gives a timer a new delay, counted from now. Returns false if it has already fired.
bool app_timer_reschedule(AppTimer *timer, uint32_t delay_ms);
/// Stops a timer from firing.
void app_timer_cancel(AppTimer *timer);

/// Blocks for a while. Nothing is drawn and no event is handled meanwhile.
void psleep(int duration_ms);
