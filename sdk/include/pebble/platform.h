// Telling watches apart.
//
// Every function is declared on every platform, so that most source files compile to the same code for all of them.
// Where a watch lacks a function, a macro of the same name follows the declaration and does nothing.
// Aplite stopped at SDK 3. Basalt, chalk and diorite stopped at SDK 4.3; these four define PBL_SDK_FROZEN.
#pragma once

typedef enum PlatformType {
  PlatformTypeAplite,
  PlatformTypeBasalt,
  PlatformTypeChalk,
  PlatformTypeDiorite,
  PlatformTypeEmery,
  PlatformTypeFlint,
  PlatformTypeGabbro,
} PlatformType;

#if defined(PBL_PLATFORM_APLITE)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeAplite
#elif defined(PBL_PLATFORM_BASALT)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeBasalt
#elif defined(PBL_PLATFORM_CHALK)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeChalk
#elif defined(PBL_PLATFORM_DIORITE)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeDiorite
#elif defined(PBL_PLATFORM_EMERY)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeEmery
#elif defined(PBL_PLATFORM_FLINT)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeFlint
#elif defined(PBL_PLATFORM_GABBRO)
#define PBL_PLATFORM_TYPE_CURRENT PlatformTypeGabbro
#endif

#define _PBL_CASE(platform, name, value) (platform) == PlatformType##name ? (value):

/// The value given for a PlatformType, or `otherwise` when it is none of these.
#define PBL_PLATFORM_SWITCH_DEFAULT(platform, otherwise, aplite, basalt, chalk, diorite, emery, flint, gabbro)    \
  (_PBL_CASE(platform, Aplite, aplite) _PBL_CASE(platform, Basalt, basalt) _PBL_CASE(platform, Chalk, chalk)     \
   _PBL_CASE(platform, Diorite, diorite) _PBL_CASE(platform, Emery, emery) _PBL_CASE(platform, Flint, flint)     \
   _PBL_CASE(platform, Gabbro, gabbro) (otherwise))

/// The value given for a PlatformType. An unknown platform gets aplite's.
#define PBL_PLATFORM_SWITCH(platform, aplite, ...) PBL_PLATFORM_SWITCH_DEFAULT(platform, aplite, aplite, __VA_ARGS__)

// The marker of a function that exists is a comma, which pushes the 1 into second place.
#define _PBL_SECOND(first, second, ...) second
#define _PBL_IS_MARKED(marker) _PBL_SECOND(marker 1, 0, 0)

/// 1 if the platform being compiled for has this function, else 0. Works in #if and in C.
#define PBL_API_EXISTS(function) _PBL_IS_MARKED(_PBL_API_EXISTS_##function)
