// Everything that an app on the watch can use.
#pragma once

#include "pebble/shared.h"

// The build writes these two from the project's messageKeys and resources.
#include "message_keys.auto.h"
#include "src/resource_ids.auto.h"

#include "pebble/app.h"
#include "pebble/app-glance.h"
#include "pebble/app-message.h"
#include "pebble/app-sync.h"
#include "pebble/backlight.h"
#include "pebble/dictation.h"
#include "pebble/moddable.h"
#include "pebble/resources.h"
#include "pebble/smartstrap.h"
#include "pebble/speaker.h"
#include "pebble/vibes.h"
#include "pebble/wakeup.h"

#include "pebble/bitmap.h"
#include "pebble/color.h"
#include "pebble/draw-commands.h"
#include "pebble/drawing.h"
#include "pebble/geometry.h"
#include "pebble/text.h"

#include "pebble/action-bar.h"
#include "pebble/action-menu.h"
#include "pebble/animation.h"
#include "pebble/bitmap-layer.h"
#include "pebble/clicks.h"
#include "pebble/layer.h"
#include "pebble/menu-layer.h"
#include "pebble/number-window.h"
#include "pebble/property-animation.h"
#include "pebble/scroll-layer.h"
#include "pebble/simple-menu-layer.h"
#include "pebble/status-bar.h"
#include "pebble/text-layer.h"
#include "pebble/touch.h"
#include "pebble/unobstructed-area.h"
#include "pebble/window.h"

#if defined(PBL_OLD_INVERTER_LAYER) || defined(PBL_OLD_BITMAP_BOUNDS)
#include "pebble/sdk-2.h"
#endif

#include "pebble/generated/app-functions.h"
