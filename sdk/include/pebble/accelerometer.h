// The accelerometer. Readings are in thousandths of g; z is about -1000 when the watch lies face up.
#pragma once

#include "libc.h"

typedef struct __attribute__((__packed__)) AccelData {
  int16_t x, y, z;
  bool did_vibrate;    ///< The motor ran, so this reading is unreliable.
  uint64_t timestamp;  ///< Milliseconds since the start of 1970
} AccelData;

typedef struct __attribute__((__packed__)) {
  int16_t x, y, z;
} AccelRawData;

typedef enum { ACCEL_AXIS_X, ACCEL_AXIS_Y, ACCEL_AXIS_Z } AccelAxisType;

typedef enum {
  ACCEL_SAMPLING_10HZ = 10,
  ACCEL_SAMPLING_25HZ = 25,
  ACCEL_SAMPLING_50HZ = 50,
  ACCEL_SAMPLING_100HZ = 100,
} AccelSamplingRate;

typedef void (*AccelDataHandler)(AccelData *samples, uint32_t count);
typedef void (*AccelRawDataHandler)(AccelRawData *samples, uint32_t count, uint64_t first_timestamp);
/// `direction` is 1 or -1.
typedef void (*AccelTapHandler)(AccelAxisType axis, int32_t direction);

/// Calls `handler` with batches of up to 25 readings.
void accel_data_service_subscribe(uint32_t samples_per_update, AccelDataHandler handler);
/// Calls `handler` with batches of bare x, y and z readings.
void accel_raw_data_service_subscribe(uint32_t samples_per_update, AccelRawDataHandler handler);
/// Stops the batches, raw or not.
void accel_data_service_unsubscribe(void);
/// Stores the latest reading. Returns a negative number if there is none, or while batches are being delivered.
int accel_service_peek(AccelData *reading);
/// Changes the size of a batch. Returns 0 on success.
int accel_service_set_samples_per_update(uint32_t count);
/// Changes how often readings are taken, at first 25 times a second. Returns 0 on success.
int accel_service_set_sampling_rate(AccelSamplingRate rate);
/// Calls `handler` when the watch is tapped or the wrist is flicked.
void accel_tap_service_subscribe(AccelTapHandler handler);
/// Stops reporting taps.
void accel_tap_service_unsubscribe(void);
