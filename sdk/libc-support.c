// What newlib expects of the system under it, where the watch can provide it. Linked only into apps that need it.
#include <stddef.h>
#include <stdint.h>

#define REPLACEABLE __attribute__((weak))
#define LOG_LEVEL_ERROR 1

struct _reent;
void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);
void app_log(uint8_t level, const char *file, int line, const char *format, ...);

// strdup, strtok and strtod allocate through these. Newlib's own would need a second heap.
REPLACEABLE void *_malloc_r(struct _reent *context, size_t size) {
  return malloc(size);
}

REPLACEABLE void *_calloc_r(struct _reent *context, size_t count, size_t size) {
  return calloc(count, size);
}

REPLACEABLE void *_realloc_r(struct _reent *context, void *block, size_t size) {
  return realloc(block, size);
}

REPLACEABLE void _free_r(struct _reent *context, void *block) {
  free(block);
}

// A fault is the only way for an app to stop at once, and the logs then show where it happened.
REPLACEABLE void abort(void) {
  __builtin_trap();
}

REPLACEABLE void __assert_func(const char *file, int line, const char *function, const char *condition) {
  const char *name = file;
  for (const char *at = file; *at; at++) {
    if (*at == '/' || *at == '\\') name = at + 1;
  }
  app_log(LOG_LEVEL_ERROR, name, line, "Assertion failed: %s", condition);
  __builtin_trap();
}
