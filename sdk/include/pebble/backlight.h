// The backlight.
#pragma once

#include "color.h"

typedef void (*BacklightHandler)(bool is_on);

/// Lights the screen for a few seconds, as a button press does.
void light_enable_interaction(void);
/// Holds the light on, which drains the battery, or hands it back to the system.
void light_enable(bool held_on);
/// Whether the light is on.
bool light_is_on(void);
/// Tints the light, on watches that define PBL_RGB_BACKLIGHT.
void light_set_color(GColor color);
/// Tints the light with a colour given as 0xRRGGBB.
void light_set_color_rgb888(uint32_t rgb);
/// Goes back to the tint that the user has chosen.
void light_set_system_color(void);
/// Calls `handler` when the light goes on or off.
void backlight_service_subscribe(BacklightHandler handler);
/// Stops reporting the light's changes.
void backlight_service_unsubscribe(void);

#ifdef PBL_SDK_FROZEN
#define backlight_service_subscribe(...) _PBL_ABSENT
#define backlight_service_unsubscribe(...) _PBL_ABSENT
#define light_is_on(...) _PBL_ABSENT
#define light_set_color(...) _PBL_ABSENT
#define light_set_color_rgb888(...) _PBL_ABSENT
#define light_set_system_color(...) _PBL_ABSENT
#endif
