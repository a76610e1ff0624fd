#pragma once

#include <pebble.h>

// Apps see the headers of this folder. Start each name with the package's, since all share one program.

//! A greeting, which stays valid for as long as the app runs.
const char *{{prefix}}_greeting(void);
