// The heap, and code in RAM.
#pragma once

#include "libc.h"

/// How many bytes of the heap are unused. They may not be in one piece.
size_t heap_bytes_free(void);
/// How many bytes of the heap are taken.
size_t heap_bytes_used(void);
/// Makes the processor see machine code that has just been written to this range.
void memory_cache_flush(void *start, size_t size);

#ifdef PBL_PLATFORM_APLITE
#define memory_cache_flush(...) ((void)0)
#endif
