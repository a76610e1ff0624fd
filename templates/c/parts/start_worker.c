static void on_worker_message(uint16_t type, AppWorkerMessage *message) {
  APP_LOG(APP_LOG_LEVEL_INFO, "Minutes counted by the worker: %d", message->data0);
}

// The worker goes on running after the app ends, until app_worker_kill() or the user stops it.
static void start_worker(void) {
  app_worker_message_subscribe(on_worker_message);
  app_worker_launch();
}
