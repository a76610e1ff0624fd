// Dictionaries sent to and from the phone, one at a time in each direction.
#pragma once

#include "dictionary.h"

/// Sizes that app_message_open() always accepts.
#define APP_MESSAGE_INBOX_SIZE_MINIMUM 124
#define APP_MESSAGE_OUTBOX_SIZE_MINIMUM 636

typedef enum {
  APP_MSG_OK = 0,
  APP_MSG_SEND_TIMEOUT = 2,
  APP_MSG_SEND_REJECTED = 4,
  APP_MSG_NOT_CONNECTED = 8,
  APP_MSG_APP_NOT_RUNNING = 16,
  APP_MSG_INVALID_ARGS = 32,
  APP_MSG_BUSY = 64,  ///< The previous message is still on its way.
  APP_MSG_BUFFER_OVERFLOW = 128,
  APP_MSG_ALREADY_RELEASED = 512,
  APP_MSG_CALLBACK_ALREADY_REGISTERED = 1024,
  APP_MSG_CALLBACK_NOT_REGISTERED = 2048,
  APP_MSG_OUT_OF_MEMORY = 4096,
  APP_MSG_CLOSED = 8192,
  APP_MSG_INTERNAL_ERROR = 16384,
  APP_MSG_INVALID_STATE = 32768,
} AppMessageResult;

/// The message is gone when this returns: copy what must stay.
typedef void (*AppMessageInboxReceived)(DictionaryIterator *message, void *context);
typedef void (*AppMessageInboxDropped)(AppMessageResult reason, void *context);
typedef void (*AppMessageOutboxSent)(DictionaryIterator *message, void *context);
typedef void (*AppMessageOutboxFailed)(DictionaryIterator *message, AppMessageResult reason, void *context);

/// Takes both buffers from the heap and starts receiving. Register the callbacks first.
AppMessageResult app_message_open(const uint32_t inbox_size, const uint32_t outbox_size);
/// The largest inbox that this watch and phone allow.
uint32_t app_message_inbox_size_maximum(void);
/// The largest outbox that this watch and phone allow.
uint32_t app_message_outbox_size_maximum(void);

/// Starts a message, and stores the iterator to write it with.
AppMessageResult app_message_outbox_begin(DictionaryIterator **message);
/// Sends the message that was begun. A callback later says whether it arrived.
AppMessageResult app_message_outbox_send(void);

/// Sets the callback for a message from the phone. Returns the previous one.
AppMessageInboxReceived app_message_register_inbox_received(AppMessageInboxReceived callback);
/// Sets the callback for a message that could not be received. Returns the previous one.
AppMessageInboxDropped app_message_register_inbox_dropped(AppMessageInboxDropped callback);
/// Sets the callback for a message that the phone accepted. Returns the previous one.
AppMessageOutboxSent app_message_register_outbox_sent(AppMessageOutboxSent callback);
/// Sets the callback for a message that the phone refused or never answered. Returns the previous one.
AppMessageOutboxFailed app_message_register_outbox_failed(AppMessageOutboxFailed callback);
/// Forgets all four callbacks and their context.
void app_message_deregister_callbacks(void);
/// Sets the context that the callbacks receive. Returns the previous one.
void *app_message_set_context(void *context);
/// The context that the callbacks receive.
void *app_message_get_context(void);

typedef enum { SNIFF_INTERVAL_NORMAL, SNIFF_INTERVAL_REDUCED } SniffInterval;

/// Trades battery for quicker messages, until it is set back or the app ends.
void app_comm_set_sniff_interval(const SniffInterval interval);
/// How often the radio listens at present.
SniffInterval app_comm_get_sniff_interval(void);
