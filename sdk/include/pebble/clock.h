// The date and time. This replaces <time.h>: the build defines time_t as a 32-bit long, and hides newlib's header.
#pragma once

#include "libc.h"

#define SECONDS_PER_MINUTE 60
#define SECONDS_PER_HOUR 3600
#define SECONDS_PER_DAY 86400
#define MINUTES_PER_HOUR 60
#define MINUTES_PER_DAY 1440
#define HOURS_PER_DAY 24

/// Room for a time zone's abbreviation, such as "CEST".
#define TZ_LEN 6
/// Room for a time zone's name, such as "Europe/Paris".
#define TIMEZONE_NAME_LENGTH 32

typedef struct tm {
  int tm_sec;
  int tm_min;
  int tm_hour;    ///< 0 to 23
  int tm_mday;    ///< 1 to 31
  int tm_mon;     ///< 0 is January
  int tm_year;    ///< Years since 1900
  int tm_wday;    ///< 0 is Sunday
  int tm_yday;    ///< 0 is 1 January
  int tm_isdst;   ///< Positive during daylight saving time
  int tm_gmtoff;  ///< Seconds ahead of UTC
  char tm_zone[TZ_LEN];
} tm;

typedef enum { TODAY, SUNDAY, MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY } WeekDay;

/// Seconds since the start of 1970, UTC. Also stores them in `result` unless that is NULL.
time_t time(time_t *result);
/// The millisecond within the current second. Also stores the time in whichever of the pointers is not NULL.
uint16_t time_ms(time_t *seconds, uint16_t *milliseconds);
/// The moment of the last local midnight.
time_t time_start_of_today(void);
/// Splits a moment into local date and time. The next call overwrites the result.
struct tm *localtime(const time_t *moment);
/// Splits a moment into UTC date and time. The next call overwrites the result.
struct tm *gmtime(const time_t *moment);
/// The moment that a date and time stand for. Fields that are out of range are carried over.
time_t mktime(struct tm *date);
/// The seconds from `earlier` to `later`.
double difftime(time_t later, time_t earlier);
/// Writes a date and time as text. Returns its length, or 0 if it does not fit.
size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date)
    __attribute__((__format__(__strftime__, 3, 0)));

/// Writes the current time as the user likes it, such as "7:30 PM" or "19:30".
void clock_copy_time_string(char *buffer, uint8_t size);
/// Whether the user has chosen the 24-hour clock.
bool clock_is_24h_style(void);
/// The next moment at which it is this local day, hour and minute.
time_t clock_to_timestamp(WeekDay day, int hour, int minute);
/// Whether the phone has told the watch its time zone.
bool clock_is_timezone_set(void);
/// Writes the time zone's name. TIMEZONE_NAME_LENGTH bytes are enough.
void clock_get_timezone(char *buffer, const size_t size);

/// Stores when the user's next alarm rings. Returns false if none is on.
bool alarm_service_peek_next(time_t *moment);

#ifdef PBL_SDK_FROZEN
#define alarm_service_peek_next(...) _PBL_ABSENT
#endif
