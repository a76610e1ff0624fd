// Numbered values that outlast the app. An app and its worker share them.
#pragma once

#include "libc.h"

/// The most bytes that one value holds.
#define PERSIST_DATA_MAX_LENGTH 256
/// The most bytes that one string holds, with its NUL.
#define PERSIST_STRING_MAX_LENGTH 256

/// Errors are negative.
typedef enum StatusCode {
  S_SUCCESS = 0,
  S_FALSE = 0,
  S_TRUE = 1,
  S_NO_MORE_ITEMS = 2,
  S_NO_ACTION_REQUIRED = 3,

  E_ERROR = -1,
  E_UNKNOWN = -2,
  E_INTERNAL = -3,
  E_INVALID_ARGUMENT = -4,
  E_OUT_OF_MEMORY = -5,
  E_OUT_OF_STORAGE = -6,
  E_OUT_OF_RESOURCES = -7,
  E_RANGE = -8,
  E_DOES_NOT_EXIST = -9,
  E_INVALID_OPERATION = -10,
  E_BUSY = -11,
  E_AGAIN = -12,
} StatusCode;

/// A StatusCode, or a count.
typedef int32_t status_t;

/// Whether a value is stored under this key.
bool persist_exists(const uint32_t key);
/// The size of a value in bytes, or E_DOES_NOT_EXIST.
int persist_get_size(const uint32_t key);
/// How many bytes this app may store in all.
size_t persist_get_max_size(void);
/// Removes a value.
status_t persist_delete(const uint32_t key);

/// The stored flag, or false if there is none.
bool persist_read_bool(const uint32_t key);
/// The stored integer, or 0 if there is none.
int32_t persist_read_int(const uint32_t key);
/// Copies up to `size` stored bytes. Returns how many, or E_DOES_NOT_EXIST.
int persist_read_data(const uint32_t key, void *buffer, const size_t size);
/// Copies a stored string, cut to fit and ended by a NUL. Returns the bytes copied, or E_DOES_NOT_EXIST.
int persist_read_string(const uint32_t key, char *buffer, const size_t size);

/// Stores a flag. A negative result is an error.
status_t persist_write_bool(const uint32_t key, const bool value);
/// Stores an integer. A negative result is an error.
status_t persist_write_int(const uint32_t key, const int32_t value);
/// Stores up to PERSIST_DATA_MAX_LENGTH bytes. Returns how many, or an error.
int persist_write_data(const uint32_t key, const void *data, const size_t size);
/// Stores a string. Returns the bytes written, or an error.
int persist_write_string(const uint32_t key, const char *text);

#ifdef PBL_SDK_FROZEN
#define persist_get_max_size(...) 4096
#endif
