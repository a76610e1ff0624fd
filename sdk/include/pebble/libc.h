// The C library. The watch supplies the heap, snprintf and the common string functions; other functions, such as
// qsort and strtol, are copied into the app from newlib.
#pragma once

#include <locale.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "absent.h"

/// The number of elements in an array. Wrong for a pointer.
#define ARRAY_LENGTH(array) (sizeof(array) / sizeof *(array))

// Stops the compile with `message`, wherever an expression can stand.
#define _PBL_REFUSE(message) ((int)sizeof(struct { _Static_assert(0, message); int unused; }))

#define _PBL_NO_FILES(name) \
  _PBL_REFUSE(name "() cannot work: the watch has no files. Use resource_load() or persist_write_data().")
#define _PBL_NO_STREAMS(name) _PBL_REFUSE(name "() cannot work: the watch has no output streams. Use APP_LOG().")
#define _PBL_NO_FORMATTER(name) _PBL_REFUSE(name "() is not on the watch. Use snprintf(buffer, size, format, ...).")
#define _PBL_NO_ALLOCATOR(name) _PBL_REFUSE(name "() cannot work on the watch. Use malloc() and free().")

#define close(...) _PBL_NO_FILES("close")
#define creat(...) _PBL_NO_FILES("creat")
#define fclose(...) _PBL_NO_FILES("fclose")
#define fgetc(...) _PBL_NO_FILES("fgetc")
#define fgets(...) _PBL_NO_FILES("fgets")
#define fopen(...) _PBL_NO_FILES("fopen")
#define fread(...) _PBL_NO_FILES("fread")
#define fscanf(...) _PBL_NO_FILES("fscanf")
#define fseek(...) _PBL_NO_FILES("fseek")
#define fsetpos(...) _PBL_NO_FILES("fsetpos")
#define ftell(...) _PBL_NO_FILES("ftell")
#define fwrite(...) _PBL_NO_FILES("fwrite")
#define open(...) _PBL_NO_FILES("open")
#define read(...) _PBL_NO_FILES("read")
#define stat(...) _PBL_NO_FILES("stat")
#define write(...) _PBL_NO_FILES("write")

#define fprintf(...) _PBL_NO_STREAMS("fprintf")
#define fputc(...) _PBL_NO_STREAMS("fputc")
#define fputs(...) _PBL_NO_STREAMS("fputs")
#define vfprintf(...) _PBL_NO_STREAMS("vfprintf")

#define sprintf(...) _PBL_NO_FORMATTER("sprintf")
#define vsnprintf(...) _PBL_NO_FORMATTER("vsnprintf")
#define vsprintf(...) _PBL_NO_FORMATTER("vsprintf")

// Under -std=gnu99, newlib has a macro of this name.
#undef alloca
#define alloca(...) _PBL_NO_ALLOCATOR("alloca")
#define brk(...) _PBL_NO_ALLOCATOR("brk")
#define mmap(...) _PBL_NO_ALLOCATOR("mmap")
#define sbrk(...) _PBL_NO_ALLOCATOR("sbrk")
