// pebble.h has the watch's time types and functions. SDK 2 took them from here, so old headers name this type first.
struct tm;

#include_next <time.h>
