#include <pebble_worker.h>

enum { MESSAGE_MINUTES };

static uint16_t s_minutes;

static void on_minute(struct tm *now, TimeUnits units_changed) {
  // Subscribing brings one call at once, in which nothing has changed.
  if (units_changed & MINUTE_UNIT) {
    s_minutes++;
  }
  AppWorkerMessage message = {.data0 = s_minutes};
  app_worker_send_message(MESSAGE_MINUTES, &message);
}

int main(void) {
  APP_LOG(APP_LOG_LEVEL_INFO, "The worker has started");
  tick_timer_service_subscribe(MINUTE_UNIT, on_minute);
  worker_event_loop();
  tick_timer_service_unsubscribe();
}
