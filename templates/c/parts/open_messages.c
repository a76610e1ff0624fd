// src/pkjs/index.js speaks first. The keys are listed under messageKeys in package.json.
static void on_phone_message(DictionaryIterator *message, void *context) {
  Tuple *greeting = dict_find(message, MESSAGE_KEY_greeting);
  if (!greeting || greeting->type != TUPLE_CSTRING) {
    return;
  }
  APP_LOG(APP_LOG_LEVEL_INFO, "The phone says: %s", greeting->value->cstring);

  DictionaryIterator *reply;
  if (app_message_outbox_begin(&reply) == APP_MSG_OK) {
    dict_write_cstring(reply, MESSAGE_KEY_reply, "Hello from the watch");
    app_message_outbox_send();
  }
}

static void on_send_failed(DictionaryIterator *message, AppMessageResult reason, void *context) {
  APP_LOG(APP_LOG_LEVEL_WARNING, "The reply did not reach the phone: error %d", reason);
}

static void open_messages(void) {
  app_message_register_inbox_received(on_phone_message);
  app_message_register_outbox_failed(on_send_failed);
  app_message_open(256, 256);
}
