// The part of the API that apps and workers both have.
#pragma once

#include "accelerometer.h"
#include "battery.h"
#include "clock.h"
#include "compass.h"
#include "connection.h"
#include "data-logging.h"
#include "dictionary.h"
#include "health.h"
#include "libc.h"
#include "logging.h"
#include "memory.h"
#include "platform.h"
#include "storage.h"
#include "timers.h"
#include "trigonometry.h"
#include "uuid.h"
#include "watch-info.h"
#include "worker.h"

#include "generated/shared-functions.h"
