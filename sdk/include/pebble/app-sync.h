// One dictionary, kept up to date from the phone over AppMessage.
#pragma once

#include "app-message.h"

typedef void (*AppSyncTupleChangedCallback)(const uint32_t key, const Tuple *new_tuple, const Tuple *old_tuple,
                                            void *context);
typedef void (*AppSyncErrorCallback)(DictionaryResult dictionary_error, AppMessageResult message_error, void *context);

typedef struct AppSync {
  DictionaryIterator current_iter;
  union {
    Dictionary *current;
    uint8_t *buffer;
  };
  uint16_t buffer_size;
  struct {
    AppSyncTupleChangedCallback value_changed;
    AppSyncErrorCallback error;
    void *context;
  } callback;
} AppSync;

/// Takes over the AppMessage callbacks. Only the keys of `initial` are followed; `buffer` must stay alive.
void app_sync_init(AppSync *sync, uint8_t *buffer, const uint16_t buffer_size, const Tuplet *const initial,
                   const uint8_t count, AppSyncTupleChangedCallback changed, AppSyncErrorCallback failed,
                   void *context);
/// Gives the AppMessage callbacks back.
void app_sync_deinit(AppSync *sync);
/// The current entry for a key, or NULL.
const Tuple *app_sync_get(const AppSync *sync, const uint32_t key);
/// Sends new values to the phone. They take effect here once it has accepted them.
AppMessageResult app_sync_set(AppSync *sync, const Tuplet *const values, const uint8_t count);
