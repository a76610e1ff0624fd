// This watch has nothing plugged in and nobody touching it, and these functions say so.
import { type Api, fn } from '../runtime/api.js';
import { optional, pointer, u16, u32 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';

const STRAP = { ok: 0, invalidArguments: 1, notPresent: 2, unavailable: 4 } as const;

const ATTRIBUTE = new Handle<{ address: number; service: number; id: number }>('SmartstrapAttribute');
const noStrap = fn([optional(ATTRIBUTE)], (attribute) => (attribute ? STRAP.unavailable : STRAP.invalidArguments));
const nothingWillCome = fn([], () => {});

// A window frees the recognizers that it holds, so they are lent: none is then listed as a leak.
const RECOGNIZER = new Handle<{ address: number }>('Recognizer');
const createRecognizer = fn([pointer], (callback, app) => callback && RECOGNIZER.lend(app, (address) => ({ address })));
const noMovement = fn([RECOGNIZER], () => 0);

export const accessoriesApi: Api = {
  smartstrap_subscribe: fn([], ({ device }) =>
    device.platform.features.includes('SMARTSTRAP') ? STRAP.ok : STRAP.notPresent,
  ),
  smartstrap_unsubscribe: nothingWillCome,
  smartstrap_set_timeout: nothingWillCome,
  smartstrap_service_is_available: fn([], () => false),
  smartstrap_attribute_create: fn([u16, u16, u32], (service, id, size, app) =>
    ATTRIBUTE.create(app, size, (address) => ({ address, service, id })),
  ),
  smartstrap_attribute_destroy: fn([pointer], (address, { heap }) => heap.free(address)),
  smartstrap_attribute_get_service_id: fn([optional(ATTRIBUTE)], (attribute) => attribute?.service),
  smartstrap_attribute_get_attribute_id: fn([optional(ATTRIBUTE)], (attribute) => attribute?.id),
  smartstrap_attribute_read: noStrap,
  smartstrap_attribute_begin_write: noStrap,
  smartstrap_attribute_end_write: noStrap,

  touch_service_is_enabled: fn([], () => false),
  touch_service_subscribe: nothingWillCome,
  touch_service_unsubscribe: nothingWillCome,
  app_touch_navigation_enable: nothingWillCome,
  window_set_touch_bridge_disabled: nothingWillCome,

  tap_recognizer_create: createRecognizer,
  pan_recognizer_create: createRecognizer,
  swipe_recognizer_create: createRecognizer,
  recognizer_destroy: fn([optional(RECOGNIZER)], () => {}),
  recognizer_set_fail_after: nothingWillCome,
  recognizer_set_simultaneous_with: nothingWillCome,
  window_attach_recognizer: nothingWillCome,
  window_detach_recognizer: nothingWillCome,
  tap_recognizer_get_tap_point: noMovement,
  pan_recognizer_get_total_delta: noMovement,
  pan_recognizer_get_delta_since_start: noMovement,
  pan_recognizer_get_delta_since_prev: noMovement,
  pan_recognizer_get_velocity: noMovement,
  swipe_recognizer_get_direction: noMovement,
  swipe_recognizer_get_velocity: noMovement,
};
