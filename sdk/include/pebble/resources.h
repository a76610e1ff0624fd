// The bytes of the files that the project lists as resources.
#pragma once

#include "libc.h"

typedef void *ResHandle;

/// The handle for a RESOURCE_ID_ constant.
ResHandle resource_get_handle(uint32_t resource_id);
/// A resource's size in bytes.
size_t resource_size(ResHandle resource);
/// Copies up to `size` bytes from the start of a resource. Returns how many.
size_t resource_load(ResHandle resource, uint8_t *buffer, size_t size);
/// Copies up to `size` bytes from `offset` on. Returns how many.
size_t resource_load_byte_range(ResHandle resource, uint32_t offset, uint8_t *buffer, size_t size);
