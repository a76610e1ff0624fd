// Steps, sleep and heart rate. The project needs the "health" capability.
#pragma once

#include "clock.h"

#ifdef PBL_HEALTH
/// The first value on a watch that tracks health, else the second.
#define PBL_IF_HEALTH_ELSE(with_health, without) (with_health)
#else
#define PBL_IF_HEALTH_ELSE(with_health, without) (without)
#endif

// Metrics

typedef enum {
  HealthMetricStepCount,
  HealthMetricActiveSeconds,
  HealthMetricWalkedDistanceMeters,
  HealthMetricSleepSeconds,
  HealthMetricSleepRestfulSeconds,
  HealthMetricRestingKCalories,
  HealthMetricActiveKCalories,
  HealthMetricHeartRateBPM,
  HealthMetricHeartRateRawBPM,
} HealthMetric;

typedef int32_t HealthValue;

/// Which past days go into an average.
typedef enum {
  HealthServiceTimeScopeOnce,                   ///< No average: the range itself
  HealthServiceTimeScopeWeekly,                 ///< The same day of the week
  HealthServiceTimeScopeDailyWeekdayOrWeekend,  ///< Weekdays for a weekday, else weekends
  HealthServiceTimeScopeDaily,                  ///< All days
} HealthServiceTimeScope;

typedef enum {
  HealthAggregationSum,
  HealthAggregationAvg,
  HealthAggregationMin,
  HealthAggregationMax,
} HealthAggregation;

typedef enum {
  HealthServiceAccessibilityMaskAvailable = 1,
  HealthServiceAccessibilityMaskNoPermission = 2,
  HealthServiceAccessibilityMaskNotSupported = 4,
  HealthServiceAccessibilityMaskNotAvailable = 8,
} HealthServiceAccessibilityMask;

typedef enum { MeasurementSystemUnknown, MeasurementSystemMetric, MeasurementSystemImperial } MeasurementSystem;

/// A metric's total between two moments.
HealthValue health_service_sum(HealthMetric metric, time_t start, time_t end);
/// A metric's total since midnight.
HealthValue health_service_sum_today(HealthMetric metric);
/// A metric's usual total for this part of the day.
HealthValue health_service_sum_averaged(HealthMetric metric, time_t start, time_t end, HealthServiceTimeScope scope);
/// A metric's usual total, mean, lowest or highest value for this part of the day.
HealthValue health_service_aggregate_averaged(HealthMetric metric, time_t start, time_t end,
                                              HealthAggregation aggregation, HealthServiceTimeScope scope);
/// The latest value of a metric that is not a total, such as the heart rate.
HealthValue health_service_peek_current_value(HealthMetric metric);
/// Whether there is data for a metric between two moments, or why not.
HealthServiceAccessibilityMask health_service_metric_accessible(HealthMetric metric, time_t start, time_t end);
/// Whether health_service_sum_averaged() can answer, or why not.
HealthServiceAccessibilityMask health_service_metric_averaged_accessible(HealthMetric metric, time_t start, time_t end,
                                                                         HealthServiceTimeScope scope);
/// Whether health_service_aggregate_averaged() can answer, or why not.
HealthServiceAccessibilityMask health_service_metric_aggregate_averaged_accessible(
    HealthMetric metric, time_t start, time_t end, HealthAggregation aggregation, HealthServiceTimeScope scope);
/// The units in which the user wants to see a metric.
MeasurementSystem health_service_get_measurement_system_for_display(HealthMetric metric);

// Activities

typedef enum {
  HealthActivityNone = 0,
  HealthActivitySleep = 1,
  HealthActivityRestfulSleep = 2,
  HealthActivityWalk = 4,
  HealthActivityRun = 8,
  HealthActivityOpenWorkout = 16,
} HealthActivity;

/// A set of HealthActivity bits.
typedef uint32_t HealthActivityMask;
#define HealthActivityMaskAll 31

typedef enum { HealthIterationDirectionPast, HealthIterationDirectionFuture } HealthIterationDirection;

/// Returns true to go on to the next activity.
typedef bool (*HealthActivityIteratorCB)(HealthActivity activity, time_t start, time_t end, void *context);

/// What the user is doing now.
HealthActivityMask health_service_peek_current_activities(void);
/// Calls `callback` for each activity of these kinds that overlaps the range.
void health_service_activities_iterate(HealthActivityMask kinds, time_t start, time_t end,
                                       HealthIterationDirection direction, HealthActivityIteratorCB callback,
                                       void *context);
/// Whether any of these activities can be looked up for the range, or why not.
HealthServiceAccessibilityMask health_service_any_activity_accessible(HealthActivityMask kinds, time_t start,
                                                                      time_t end);

// Events

typedef enum {
  HealthEventSignificantUpdate,  ///< Anything may have changed, as at midnight.
  HealthEventMovementUpdate,
  HealthEventSleepUpdate,
  HealthEventMetricAlert,
  HealthEventHeartRateUpdate,
  HealthEventHRVUpdate,
} HealthEventType;

typedef void (*HealthEventHandler)(HealthEventType event, void *context);
typedef struct HealthMetricAlert HealthMetricAlert;

/// Calls `handler` when there is new data. Takes some heap, and returns false without it.
bool health_service_events_subscribe(HealthEventHandler handler, void *context);
/// Stops the events. Returns true on success.
bool health_service_events_unsubscribe(void);
/// Asks for a HealthEventMetricAlert whenever a metric crosses `threshold`. Returns NULL on failure.
HealthMetricAlert *health_service_register_metric_alert(HealthMetric metric, HealthValue threshold);
/// Removes an alert. Returns true on success.
bool health_service_cancel_metric_alert(HealthMetricAlert *alert);

// The heart-rate sensor

/// Asks for a heart-rate reading every so many seconds; 0 goes back to normal. It can outlast the app.
bool health_service_set_heart_rate_sample_period(uint16_t seconds);
/// For how many seconds after the app ends its sample period would stay in force.
uint16_t health_service_get_heart_rate_sample_period_expiration_sec(void);
/// Asks for heart-rate variability readings every so many seconds; 0 stops them.
bool health_service_set_hrv_sample_period(uint16_t seconds);
/// The latest interval between two heartbeats, in milliseconds, or 0 if there is none.
uint16_t health_service_peek_hrv_ppi_ms(void);

// Minute by minute

typedef enum AmbientLightLevel {
  AmbientLightLevelUnknown,
  AmbientLightLevelVeryDark,
  AmbientLightLevelDark,
  AmbientLightLevelLight,
  AmbientLightLevelVeryLight,
} AmbientLightLevel;

typedef struct {
  uint8_t steps;
  uint8_t orientation;
  uint16_t vmc;         ///< How much the watch moved
  bool is_invalid : 1;  ///< Nothing was recorded in this minute.
  AmbientLightLevel light : 3;
  uint8_t padding : 4;
  uint8_t heart_rate_bpm;
  uint8_t reserved[6];
} HealthMinuteData;

/// Fills in a record per minute and returns their number. `start` and `end` receive the range that they cover.
uint32_t health_service_get_minute_history(HealthMinuteData *records, uint32_t capacity, time_t *start, time_t *end);

#ifdef PBL_PLATFORM_APLITE
#define health_service_aggregate_averaged(...) _PBL_ABSENT
#define health_service_cancel_metric_alert(...) _PBL_ABSENT
#define health_service_get_heart_rate_sample_period_expiration_sec(...) _PBL_ABSENT
#define health_service_metric_aggregate_averaged_accessible(...) HealthServiceAccessibilityMaskNotSupported
#define health_service_peek_current_value(...) _PBL_ABSENT
#define health_service_register_metric_alert(...) NULL
#define health_service_set_heart_rate_sample_period(...) _PBL_ABSENT
#endif

#ifdef PBL_SDK_FROZEN
#define health_service_peek_hrv_ppi_ms(...) _PBL_ABSENT
#define health_service_set_hrv_sample_period(...) _PBL_ABSENT
#endif
