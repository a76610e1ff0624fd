// Messages for `pebble logs`.
#pragma once

#include "libc.h"

typedef enum {
  APP_LOG_LEVEL_ERROR = 1,
  APP_LOG_LEVEL_WARNING = 50,
  APP_LOG_LEVEL_INFO = 100,
  APP_LOG_LEVEL_DEBUG = 200,
  APP_LOG_LEVEL_DEBUG_VERBOSE = 255,
} AppLogLevel;

/// Logs a printf-style message as coming from `file` and `line`. The format has no floating point.
void app_log(uint8_t level, const char *file, int line, const char *format, ...);

// GCC has had this since version 12.
#ifndef __FILE_NAME__
#define __FILE_NAME__ __FILE__
#endif

/// Logs a printf-style message with this file's name and line.
#define APP_LOG(level, ...) app_log((level), __FILE_NAME__, __LINE__, __VA_ARGS__)

/// Logs at debug level, as the watch has no standard output.
#define printf(...) APP_LOG(APP_LOG_LEVEL_DEBUG, __VA_ARGS__)
