// The header at the start of every binary. An app can read its own name, version and UUID from it:
//
//     extern const PebbleProcessInfo __pbl_app_info;
#pragma once

#include <stdint.h>

#define PROCESS_NAME_BYTES 32
#define COMPANY_NAME_BYTES 32

typedef enum {
  PROCESS_INFO_STANDARD_APP = 0,
  PROCESS_INFO_WATCH_FACE = 0x001,
  PROCESS_INFO_VISIBILITY_HIDDEN = 0x002,
  PROCESS_INFO_VISIBILITY_SHOWN_ON_COMMUNICATION = 0x004,
  PROCESS_INFO_ALLOW_JS = 0x008,
  PROCESS_INFO_HAS_WORKER = 0x010,
  PROCESS_INFO_ROCKY_APP = 0x020,
  PROCESS_INFO_MODDABLE_APP = 0x400,

  PROCESS_INFO_PLATFORM_MASK = 0x3c0,
  PROCESS_INFO_PLATFORM_UNKNOWN = 0x000,
  PROCESS_INFO_PLATFORM_APLITE = 0x040,
  PROCESS_INFO_PLATFORM_BASALT = 0x080,
  PROCESS_INFO_PLATFORM_CHALK = 0x0c0,
  PROCESS_INFO_PLATFORM_DIORITE = 0x100,
  PROCESS_INFO_PLATFORM_EMERY = 0x140,
  PROCESS_INFO_PLATFORM_FLINT = 0x180,
  PROCESS_INFO_PLATFORM_GABBRO = 0x1c0,
} PebbleProcessInfoFlags;

typedef struct __attribute__((__packed__)) {
  uint8_t major, minor;
} Version;

typedef struct __attribute__((__packed__)) {
  char header[8];  ///< "PBLAPP"
  Version struct_version;
  Version sdk_version;
  Version process_version;  ///< The first two numbers of the project's version.
  uint16_t load_size;
  uint32_t offset;  ///< Of main().
  uint32_t crc;
  char name[PROCESS_NAME_BYTES];  ///< Has no NUL when it fills the array.
  char company[COMPANY_NAME_BYTES];
  uint32_t icon_resource_id;
  uint32_t sym_table_addr;
  uint32_t flags;  ///< PebbleProcessInfoFlags
  uint32_t num_reloc_entries;
  struct __attribute__((__packed__)) {
    uint8_t byte0, byte1, byte2, byte3, byte4, byte5, byte6, byte7;
    uint8_t byte8, byte9, byte10, byte11, byte12, byte13, byte14, byte15;
  } uuid;
  uint32_t resource_crc;
  uint32_t resource_timestamp;
  uint16_t virtual_size;
} PebbleProcessInfo;
