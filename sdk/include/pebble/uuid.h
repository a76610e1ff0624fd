// UUIDs.
#pragma once

#include "libc.h"

#define UUID_SIZE 16
/// Room for a UUID as text: braces, hyphens and the NUL included.
#define UUID_STRING_BUFFER_LENGTH 39

/// The bytes are in the order in which they are written as text.
typedef struct {
  uint8_t byte0, byte1, byte2, byte3, byte4, byte5, byte6, byte7;
  uint8_t byte8, byte9, byte10, byte11, byte12, byte13, byte14, byte15;
} Uuid;

#define _PBL_FOUR_BYTES(bytes, first, step) \
  (bytes)[first], (bytes)[first + step], (bytes)[first + 2 * step], (bytes)[first + 3 * step]
#define _PBL_UUID_FROM(bytes, first, step)                                                     \
  UuidMake(_PBL_FOUR_BYTES(bytes, first, step), _PBL_FOUR_BYTES(bytes, first + 4 * step, step), \
           _PBL_FOUR_BYTES(bytes, first + 8 * step, step), _PBL_FOUR_BYTES(bytes, first + 12 * step, step))

/// A Uuid from its 16 bytes, given one by one.
#define UuidMake(...) ((Uuid){__VA_ARGS__})
/// A Uuid from an array of 16 bytes in text order.
#define UuidMakeFromBEBytes(bytes) _PBL_UUID_FROM(bytes, 0, 1)
/// A Uuid from an array of 16 bytes in reverse order.
#define UuidMakeFromLEBytes(bytes) _PBL_UUID_FROM(bytes, 15, -1)

/// Whether two UUIDs have the same bytes.
bool uuid_equal(const Uuid *a, const Uuid *b);
/// Writes the UUID as text, in braces, to a buffer of UUID_STRING_BUFFER_LENGTH bytes.
void uuid_to_string(const Uuid *uuid, char *buffer);
