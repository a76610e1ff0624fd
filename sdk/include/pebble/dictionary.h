// Dictionaries: numbered values packed into a buffer, as AppMessage sends them.
#pragma once

#include "libc.h"

typedef enum {
  DICT_OK = 0,
  DICT_NOT_ENOUGH_STORAGE = 2,
  DICT_INVALID_ARGS = 4,
  DICT_INTERNAL_INCONSISTENCY = 8,
  DICT_MALLOC_FAILED = 16,
} DictionaryResult;

typedef enum { TUPLE_BYTE_ARRAY, TUPLE_CSTRING, TUPLE_UINT, TUPLE_INT } TupleType;

/// One entry, as it lies in the buffer. Read it like this: tuple->value->int32.
typedef struct __attribute__((__packed__)) {
  uint32_t key;
  TupleType type : 8;
  uint16_t length;  ///< Of the value, in bytes. For an integer it says which member to read.
  union {
    uint8_t data[0];
    char cstring[0];
    uint8_t uint8;
    uint16_t uint16;
    uint32_t uint32;
    int8_t int8;
    int16_t int16;
    int32_t int32;
  } value[];
} Tuple;

typedef struct Dictionary Dictionary;

/// A position in a dictionary, for reading or for writing.
typedef struct {
  Dictionary *dictionary;
  const void *end;
  Tuple *cursor;
} DictionaryIterator;

// Reading

/// Points the iterator at a packed dictionary. Returns its first entry, or NULL.
Tuple *dict_read_begin_from_buffer(DictionaryIterator *iterator, const uint8_t *const buffer, const uint16_t size);
/// Goes back to the first entry and returns it, or NULL if there is none.
Tuple *dict_read_first(DictionaryIterator *iterator);
/// Moves on one entry and returns it, or NULL at the end.
Tuple *dict_read_next(DictionaryIterator *iterator);
/// The entry with this key, or NULL.
Tuple *dict_find(const DictionaryIterator *iterator, const uint32_t key);
/// The dictionary's size in bytes; while it is being written, the size of its whole buffer.
uint32_t dict_size(DictionaryIterator *iterator);

// Writing

/// The buffer size that `count` entries need. The size of each value follows, in bytes.
uint32_t dict_calc_buffer_size(const uint8_t count, ...);
/// Starts an empty dictionary in `buffer`.
DictionaryResult dict_write_begin(DictionaryIterator *iterator, uint8_t *const buffer, const uint16_t size);
/// Adds a copy of some bytes.
DictionaryResult dict_write_data(DictionaryIterator *iterator, const uint32_t key, const uint8_t *const data,
                                 const uint16_t size);
/// Adds a copy of a string, with its NUL.
DictionaryResult dict_write_cstring(DictionaryIterator *iterator, const uint32_t key, const char *const text);
/// Adds the integer of 1, 2 or 4 bytes that `value` points to.
DictionaryResult dict_write_int(DictionaryIterator *iterator, const uint32_t key, const void *value,
                                const uint8_t size, const bool is_signed);
/// Adds an unsigned integer of one byte.
DictionaryResult dict_write_uint8(DictionaryIterator *iterator, const uint32_t key, const uint8_t value);
/// Adds an unsigned integer of two bytes.
DictionaryResult dict_write_uint16(DictionaryIterator *iterator, const uint32_t key, const uint16_t value);
/// Adds an unsigned integer of four bytes.
DictionaryResult dict_write_uint32(DictionaryIterator *iterator, const uint32_t key, const uint32_t value);
/// Adds a signed integer of one byte.
DictionaryResult dict_write_int8(DictionaryIterator *iterator, const uint32_t key, const int8_t value);
/// Adds a signed integer of two bytes.
DictionaryResult dict_write_int16(DictionaryIterator *iterator, const uint32_t key, const int16_t value);
/// Adds a signed integer of four bytes.
DictionaryResult dict_write_int32(DictionaryIterator *iterator, const uint32_t key, const int32_t value);
/// Finishes writing. Returns the dictionary's size in bytes, or 0 on an error.
uint32_t dict_write_end(DictionaryIterator *iterator);

// Tuplets

/// An entry that is yet to be packed. It points to its string or bytes, and does not hold them.
typedef struct Tuplet {
  TupleType type;
  uint32_t key;
  union {
    struct {
      const uint8_t *data;
      const uint16_t length;
    } bytes;
    struct {
      const char *data;
      const uint16_t length;
    } cstring;
    struct {
      uint32_t storage;
      const uint16_t width;
    } integer;
  };
} Tuplet;

#define _PBL_IS_UNSIGNED(value, size) __builtin_types_compatible_p(unsigned size, __typeof__(value))

/// False for the types that are spelt with `unsigned`. Plain char and bool count as signed.
#define IS_SIGNED(value)                                                                            \
  (!(_PBL_IS_UNSIGNED(value, char) | _PBL_IS_UNSIGNED(value, short) | _PBL_IS_UNSIGNED(value, int) | \
     _PBL_IS_UNSIGNED(value, long) | _PBL_IS_UNSIGNED(value, long long)))

// The cast spares an array the warning that its address is never NULL.
#define _PBL_STRING_SIZE(text) ((uintptr_t)(text) ? 1 + strlen(text) : 0)
#define _PBL_TUPLET(tuple_type, number, member, ...) ((const Tuplet){(tuple_type), (number), {.member = {__VA_ARGS__}}})

/// A Tuplet for `size` bytes.
#define TupletBytes(key, data, size) _PBL_TUPLET(TUPLE_BYTE_ARRAY, key, bytes, (data), (size))
/// A Tuplet for a string, which may be NULL.
#define TupletCString(key, text) _PBL_TUPLET(TUPLE_CSTRING, key, cstring, (text), _PBL_STRING_SIZE(text))
/// A Tuplet for an integer, with the size and sign of its type.
#define TupletInteger(key, value) \
  _PBL_TUPLET(IS_SIGNED(value) ? TUPLE_INT : TUPLE_UINT, key, integer, (value), sizeof(value))

typedef void (*DictionarySerializeCallback)(const uint8_t *const data, const uint16_t size, void *context);
typedef void (*DictionaryKeyUpdatedCallback)(const uint32_t key, const Tuple *new_tuple, const Tuple *old_tuple,
                                             void *context);

/// The buffer size that these tuplets need.
uint32_t dict_calc_buffer_size_from_tuplets(const Tuplet *const tuplets, const uint8_t count);
/// Adds the entry that a tuplet describes.
DictionaryResult dict_write_tuplet(DictionaryIterator *iterator, const Tuplet *const tuplet);
/// Packs tuplets into a temporary buffer, and passes that to `callback`.
DictionaryResult dict_serialize_tuplets(DictionarySerializeCallback callback, void *context,
                                        const Tuplet *const tuplets, const uint8_t count);
/// Packs tuplets into `buffer`. `size` holds its capacity, and receives the size used.
DictionaryResult dict_serialize_tuplets_to_buffer(const Tuplet *const tuplets, const uint8_t count, uint8_t *buffer,
                                                  uint32_t *size);
/// Like dict_serialize_tuplets_to_buffer(), writing through an iterator of the caller's.
DictionaryResult dict_serialize_tuplets_to_buffer_with_iter(DictionaryIterator *iterator, const Tuplet *const tuplets,
                                                            const uint8_t count, uint8_t *buffer, uint32_t *size);
/// Copies the entries of `source` into `target`. `size` holds the target's capacity, and receives the size used.
DictionaryResult dict_merge(DictionaryIterator *target, uint32_t *size, DictionaryIterator *source,
                            const bool existing_keys_only, const DictionaryKeyUpdatedCallback callback, void *context);
