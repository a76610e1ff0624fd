// The compass, on watches that define PBL_COMPASS.
#pragma once

#include "libc.h"

/// An angle that grows anticlockwise from north. TRIG_MAX_ANGLE is a full turn.
typedef int32_t CompassHeading;

typedef enum {
  CompassStatusUnavailable = -1,
  CompassStatusDataInvalid,
  CompassStatusCalibrating,
  CompassStatusCalibrated,
} CompassStatus;

typedef struct {
  CompassHeading magnetic_heading;
  CompassHeading true_heading;  ///< The same as magnetic_heading unless is_declination_valid.
  CompassStatus compass_status;
  bool is_declination_valid;
} CompassHeadingData;

typedef void (*CompassHeadingHandler)(CompassHeadingData heading);

/// Stores the latest heading. Its status says whether to trust it.
int compass_service_peek(CompassHeadingData *heading);
/// Reports only turns of at least this angle. Returns 0 on success.
int compass_service_set_heading_filter(CompassHeading smallest_change);
/// Turns the compass on, and calls `handler` as the heading changes.
void compass_service_subscribe(CompassHeadingHandler handler);
/// Stops reporting headings.
void compass_service_unsubscribe(void);
