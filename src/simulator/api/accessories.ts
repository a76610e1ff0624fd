// This watch has nothing plugged in and nobody touching it, and these functions say so.
import { type Api, fn } from '../runtime/api.js';
import { optional, pointer, u16, u32 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';

const STRAP = { ok: 0, invalidArguments: 1, notPresent: 2, unavailable: 4 } as const;

const ATTRIBUTE = new Handle<{ address: number; service: number; id: number }>('SmartstrapAttribute');
const noStrap = fn([optional(ATTRIBUTE)], (attribute) => (attribute ? STRAP.unavailable : STRAP.invalidArguments));
const nothingWillCome = fn([], () => {});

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
};
