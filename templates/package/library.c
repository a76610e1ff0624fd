#include "{{base}}.h"

const char *{{prefix}}_greeting(void) {
  return "Hello from {{name}}";
}
