// The whole native part of a Rocky.js app: the firmware's engine runs the script, which is a resource.
#include <pebble.h>

bool rocky_event_loop_with_resource(uint32_t resource_id);

int main(void) {
  window_stack_push(window_create(), false);
  return rocky_event_loop_with_resource(RESOURCE_ID_ROCKY_SCRIPT) ? 0 : 1;
}
