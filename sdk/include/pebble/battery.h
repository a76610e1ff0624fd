// The battery.
#pragma once

#include "libc.h"

typedef struct {
  uint8_t charge_percent;
  bool is_charging;
  bool is_plugged;
} BatteryChargeState;

typedef void (*BatteryStateHandler)(BatteryChargeState state);

/// The battery's state now.
BatteryChargeState battery_state_service_peek(void);
/// Calls `handler` when the level changes, or the cable is plugged in or out.
void battery_state_service_subscribe(BatteryStateHandler handler);
/// Stops reporting battery changes.
void battery_state_service_unsubscribe(void);
