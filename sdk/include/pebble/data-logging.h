// Items of a fixed size, kept on the watch until the phone or `pebble data-logging` takes them.
#pragma once

#include "libc.h"

typedef enum {
  DATA_LOGGING_BYTE_ARRAY = 0,
  DATA_LOGGING_UINT = 2,
  DATA_LOGGING_INT = 3,
} DataLoggingItemType;

typedef enum {
  DATA_LOGGING_SUCCESS,
  DATA_LOGGING_BUSY,
  DATA_LOGGING_FULL,
  DATA_LOGGING_NOT_FOUND,
  DATA_LOGGING_CLOSED,
  DATA_LOGGING_INVALID_PARAMS,
  DATA_LOGGING_INTERNAL_ERR,
} DataLoggingResult;

typedef void *DataLoggingSessionRef;

/// Opens a session, or with `resume` carries on with one of the same tag. Integers have 1, 2 or 4 bytes.
DataLoggingSessionRef data_logging_create(uint32_t tag, DataLoggingItemType type, uint16_t item_size, bool resume);
/// Appends `count` items.
DataLoggingResult data_logging_log(DataLoggingSessionRef session, const void *items, uint32_t count);
/// Closes a session. What it holds is still sent.
void data_logging_finish(DataLoggingSessionRef session);
