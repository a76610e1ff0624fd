// Accessories on the watch's data port.
#pragma once

#include "libc.h"

#ifdef PBL_SMARTSTRAP
/// The first value on a watch with a smartstrap port, else the second.
#define PBL_IF_SMARTSTRAP_ELSE(with_port, without) (with_port)
#else
#define PBL_IF_SMARTSTRAP_ELSE(with_port, without) (without)
#endif

/// In milliseconds.
#define SMARTSTRAP_TIMEOUT_DEFAULT 250
#define SMARTSTRAP_RAW_DATA_SERVICE_ID 0
#define SMARTSTRAP_RAW_DATA_ATTRIBUTE_ID 0

typedef enum {
  SmartstrapResultOk,
  SmartstrapResultInvalidArgs,
  SmartstrapResultNotPresent,
  SmartstrapResultBusy,
  SmartstrapResultServiceUnavailable,
  SmartstrapResultAttributeUnsupported,
  SmartstrapResultTimeOut,
} SmartstrapResult;

typedef uint16_t SmartstrapServiceId;
typedef uint16_t SmartstrapAttributeId;
typedef struct SmartstrapAttribute SmartstrapAttribute;

typedef void (*SmartstrapServiceAvailabilityHandler)(SmartstrapServiceId service, bool is_available);
typedef void (*SmartstrapReadHandler)(SmartstrapAttribute *attribute, SmartstrapResult result, const uint8_t *data,
                                      size_t size);
typedef void (*SmartstrapWriteHandler)(SmartstrapAttribute *attribute, SmartstrapResult result);
typedef void (*SmartstrapNotifyHandler)(SmartstrapAttribute *attribute);

typedef struct {
  SmartstrapServiceAvailabilityHandler availability_did_change;
  SmartstrapReadHandler did_read;
  SmartstrapWriteHandler did_write;
  SmartstrapNotifyHandler notified;
} SmartstrapHandlers;

/// Powers the port, and calls the handlers as the strap answers.
SmartstrapResult smartstrap_subscribe(SmartstrapHandlers handlers);
/// Stops using the strap.
void smartstrap_unsubscribe(void);
/// Sets how long the strap may take to answer.
void smartstrap_set_timeout(uint16_t timeout_ms);
/// Whether the strap offers this service now.
bool smartstrap_service_is_available(SmartstrapServiceId service);

/// An attribute with a buffer for its reads and writes, or NULL.
SmartstrapAttribute *smartstrap_attribute_create(SmartstrapServiceId service, SmartstrapAttributeId id,
                                                 size_t buffer_size);
/// Frees an attribute.
void smartstrap_attribute_destroy(SmartstrapAttribute *attribute);
/// The service that an attribute belongs to.
SmartstrapServiceId smartstrap_attribute_get_service_id(SmartstrapAttribute *attribute);
/// The id of an attribute within its service.
SmartstrapAttributeId smartstrap_attribute_get_attribute_id(SmartstrapAttribute *attribute);
/// Asks for an attribute's value, which comes to the did_read handler.
SmartstrapResult smartstrap_attribute_read(SmartstrapAttribute *attribute);
/// Stores the address and size of the buffer to fill for a write.
SmartstrapResult smartstrap_attribute_begin_write(SmartstrapAttribute *attribute, uint8_t **buffer, size_t *size);
/// Sends the first `size` bytes of that buffer, and can ask for a reply.
SmartstrapResult smartstrap_attribute_end_write(SmartstrapAttribute *attribute, size_t size, bool then_read);
