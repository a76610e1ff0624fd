// Starting and stopping the background worker, and messages between it and its app.
#pragma once

#include "libc.h"

typedef enum {
  APP_WORKER_RESULT_SUCCESS,
  APP_WORKER_RESULT_NO_WORKER,
  APP_WORKER_RESULT_DIFFERENT_APP,
  APP_WORKER_RESULT_NOT_RUNNING,
  APP_WORKER_RESULT_ALREADY_RUNNING,
  APP_WORKER_RESULT_ASKING_CONFIRMATION,
} AppWorkerResult;

typedef struct {
  uint16_t data0, data1, data2;
} AppWorkerMessage;

typedef void (*AppWorkerMessageHandler)(uint16_t type, AppWorkerMessage *message);

/// Whether this app's worker is running.
bool app_worker_is_running(void);
/// Starts this app's worker. Only one runs at a time, so the user is asked if another app's must stop.
AppWorkerResult app_worker_launch(void);
/// Stops this app's worker.
AppWorkerResult app_worker_kill(void);
/// Calls `handler` with each message from the other side. Returns true on success.
bool app_worker_message_subscribe(AppWorkerMessageHandler handler);
/// Stops receiving messages. Returns true on success.
bool app_worker_message_unsubscribe(void);
/// Sends a message from the app to its worker, or the other way.
void app_worker_send_message(uint8_t type, AppWorkerMessage *message);
