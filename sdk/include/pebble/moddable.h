// The firmware's Moddable JavaScript engine.
#pragma once

#include "libc.h"

#define kModdableCreationFlagLogInstrumentation 1
#define kModdableCreationFlagDebug 2

typedef struct {
  uint32_t recordSize;  ///< sizeof(ModdableCreationRecord)
  uint32_t stack;       ///< This and the next two are memory sizes in bytes.
  uint32_t slot;
  uint32_t chunk;
  uint32_t flags;
  void *fxBuildFFI;
} ModdableCreationRecord;

/// Runs the app's Moddable JavaScript. NULL gives the default settings.
void moddable_createMachine(ModdableCreationRecord *settings);

#ifdef PBL_SDK_FROZEN
#define moddable_createMachine(...) _PBL_ABSENT
#endif
