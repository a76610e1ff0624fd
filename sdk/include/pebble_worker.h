// Everything that a background worker can use. A worker has no screen, buttons, resources or messages to the phone.
#pragma once

#include "pebble/shared.h"

/// Handles events until the worker is stopped. Call it from main().
void worker_event_loop(void);
/// Brings this worker's app to the front.
void worker_launch_app(void);

#include "pebble/generated/worker-functions.h"
