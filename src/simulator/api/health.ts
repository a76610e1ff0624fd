import { SECONDS_PER_DAY, startOfDay } from '../device/calendar.js';
import type { Device } from '../device/device.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { i32, pointer, u8, u16 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';
import { subscription, unsubscribeFrom } from './subscription.js';

export const METRIC = {
  steps: 0,
  activeSeconds: 1,
  metres: 2,
  sleep: 3,
  restfulSleep: 4,
  restingKcal: 5,
  activeKcal: 6,
  heartRate: 7,
  rawHeartRate: 8,
} as const;

const ACCESS = { available: 1, notSupported: 4, notAvailable: 8 } as const;
const EVENT = { significant: 0, movement: 1, sleep: 2, alert: 3, heartRate: 4 } as const;
const [SUM, ONCE, METRIC_UNITS] = [0, 0, 1];
const CACHE_SIZE = 2048;

const isHeartRate = (metric: number): boolean => metric === METRIC.heartRate || metric === METRIC.rawHeartRate;

/** This watch has today's totals, as the `emu-*` commands set them, and no history. */
function accessibility(device: Device, metric: number, start: number, end: number, scope: number): number {
  if (!device.platform.features.includes('HEALTH') || metric > METRIC.rawHeartRate) return ACCESS.notSupported;
  if (isHeartRate(metric) && !device.surroundings.health.has(metric)) return ACCESS.notSupported;
  const today = startOfDay(device.time, device.zone);
  return scope === ONCE && end >= today && start <= Math.min(end, device.time) ? ACCESS.available : ACCESS.notAvailable;
}

function today({ surroundings }: Device, metric: number): number {
  return surroundings.health.get(metric) ?? 0;
}

/** Part of a day gets its share of the day's total, as on the watch. */
function sum(device: Device, metric: number, start: number, end: number, scope: number): number {
  if (isHeartRate(metric) || accessibility(device, metric, start, end, scope) !== ACCESS.available) return 0;
  const midnight = startOfDay(device.time, device.zone);
  const [covered, elapsed] = [Math.min(end, device.time) - Math.max(start, midnight), device.time - midnight];
  return elapsed === 0
    ? today(device, metric)
    : Math.floor((today(device, metric) * Math.min(covered, SECONDS_PER_DAY)) / elapsed);
}

interface Alert {
  address: number;
  threshold: number;
  above?: boolean;
}

const ALERT = new Handle<Alert>('HealthMetricAlert');

class HealthState {
  alert: Alert | undefined;
  cache = 0;
}

function crossesAlert(app: App): boolean {
  const { alert } = app.use(HealthState);
  if (!alert) return false;
  const wasAbove = alert.above;
  alert.above = today(app.device, METRIC.heartRate) > alert.threshold;
  return wasAbove !== undefined && wasAbove !== alert.above;
}

const HealthEvents = subscription('health', (app, [handler, context]: [number, number], metric) => {
  const sleeping = metric === METRIC.sleep || metric === METRIC.restfulSleep;
  app.call(handler, isHeartRate(metric) ? EVENT.heartRate : sleeping ? EVENT.sleep : EVENT.movement, context);
  if (isHeartRate(metric) && crossesAlert(app)) app.call(handler, EVENT.alert, context);
});

function subscribe(app: App, handler: number, context: number): boolean {
  const state = app.use(HealthState);
  state.cache ||= app.heap.allocateForFirmware(CACHE_SIZE, 'health cache');
  if (state.cache === 0 || handler === 0) return false;
  const events = app.use(HealthEvents);
  events.handlers = [handler, context];
  app.after(0, () => events.handlers && app.call(events.handlers[0], EVENT.significant, events.handlers[1]));
  return true;
}

export const healthApi: Api = {
  health_service_events_subscribe: fn([pointer, pointer], (handler, context, app) => subscribe(app, handler, context)),
  health_service_events_unsubscribe: (args, app) => {
    const state = app.use(HealthState);
    app.heap.free(state.cache);
    state.cache = 0;
    return unsubscribeFrom(HealthEvents)(args, app);
  },

  health_service_metric_accessible: fn([u8, i32, i32], (metric, start, end, { device }) =>
    accessibility(device, metric, start, end, ONCE),
  ),
  health_service_metric_averaged_accessible: fn([u8, i32, i32, u8], (metric, start, end, scope, { device }) =>
    accessibility(device, metric, start, end, scope),
  ),
  health_service_metric_aggregate_averaged_accessible: fn(
    [u8, i32, i32, u8, u8],
    (metric, start, end, aggregation, scope, { device }) =>
      isHeartRate(metric) === (aggregation === SUM)
        ? ACCESS.notSupported
        : accessibility(device, metric, start, end, scope),
  ),
  health_service_sum_today: fn([u8], (metric, { device }) => (isHeartRate(metric) ? 0 : today(device, metric))),
  health_service_sum: fn([u8, i32, i32], (metric, start, end, { device }) => sum(device, metric, start, end, ONCE)),
  health_service_sum_averaged: fn([u8, i32, i32, u8], (metric, start, end, scope, { device }) =>
    sum(device, metric, start, end, scope),
  ),
  health_service_aggregate_averaged: fn(
    [u8, i32, i32, u8, u8],
    (metric, start, end, aggregation, scope, { device }) => {
      if (aggregation === SUM) return sum(device, metric, start, end, scope);
      return isHeartRate(metric) && accessibility(device, metric, start, end, scope) === ACCESS.available
        ? today(device, metric)
        : 0;
    },
  ),
  health_service_peek_current_value: fn([u8], (metric, { device }) =>
    isHeartRate(metric) ? today(device, metric) : 0,
  ),
  health_service_get_measurement_system_for_display: fn([u8], (metric) =>
    metric === METRIC.metres ? METRIC_UNITS : 0,
  ),

  // Nobody wears this watch, so it has recorded no activities and no minutes.
  health_service_any_activity_accessible: fn([], () => ACCESS.notAvailable),
  health_service_peek_current_activities: fn([], () => 0),
  health_service_activities_iterate: fn([], () => {}),
  health_service_get_minute_history: fn([], () => 0),

  // Heart rate arrives when it is sent, so the sampling period changes nothing and never expires.
  health_service_set_heart_rate_sample_period: fn([u16], (_, { device }) =>
    device.surroundings.health.has(METRIC.heartRate),
  ),
  health_service_get_heart_rate_sample_period_expiration_sec: fn([], () => 0),
  // There is no sensor for heart-rate variability, and this is how the firmware says so.
  health_service_set_hrv_sample_period: fn([], () => false),
  health_service_peek_hrv_ppi_ms: fn([], () => 0),
  health_service_register_metric_alert: fn([u8, i32], (metric, threshold, app) => {
    const state = app.use(HealthState);
    if (metric !== METRIC.heartRate || state.alert) return 0;
    state.alert = ALERT.lend(app, (address) => ({ address, threshold }));
    return state.alert;
  }),
  health_service_cancel_metric_alert: fn([pointer], (address, app) => {
    const state = app.use(HealthState);
    if (state.alert?.address !== address) return false;
    state.alert = undefined;
    return true;
  }),
};
