// Whether the phone is in reach.
#pragma once

#include "libc.h"

typedef void (*ConnectionHandler)(bool connected);
typedef ConnectionHandler BluetoothConnectionHandler;

/// Either may be NULL.
typedef struct {
  ConnectionHandler pebble_app_connection_handler;
  ConnectionHandler pebblekit_connection_handler;
} ConnectionHandlers;

/// Whether the phone's Pebble app is connected.
bool connection_service_peek_pebble_app_connection(void);
/// Whether a companion app that uses PebbleKit can be reached.
bool connection_service_peek_pebblekit_connection(void);
/// Calls the handlers when those connections come and go.
void connection_service_subscribe(ConnectionHandlers handlers);
/// Stops reporting connection changes.
void connection_service_unsubscribe(void);

/// The older name of connection_service_peek_pebble_app_connection().
bool bluetooth_connection_service_peek(void);
/// The older way to follow the Pebble app's connection: see connection_service_subscribe().
void bluetooth_connection_service_subscribe(ConnectionHandler handler);
/// The older name of connection_service_unsubscribe().
void bluetooth_connection_service_unsubscribe(void);
