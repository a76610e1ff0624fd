// The shapes that every kind of layer's functions share.
import { type ApiFunction, fn } from '../../runtime/api.js';
import { optional, type Param } from '../../runtime/c-types.js';
import type { Handle } from '../../runtime/handles.js';
import type { Layer } from '../../widgets/layer.js';
import { WINDOW } from '../../widgets/window.js';
import { WindowStack } from '../../widgets/window-stack.js';

export function destroyer(handle: Handle<Layer>): ApiFunction {
  return fn([optional(handle)], (layer) => layer?.destroy());
}

export const destroyWindow: ApiFunction = fn([optional(WINDOW)], (window, app) => {
  window?.destroy();
  app.use(WindowStack).remove(window, false);
});

/** A widget is its own layer, so the pointer comes back as it is. That of NULL is NULL. */
export function layerGetter(handle: Handle<Layer>): ApiFunction {
  return fn([optional(handle)], (layer) => layer);
}

export function fieldSetter<Kind extends Layer, Name extends keyof Kind>(
  handle: Param<Kind>,
  name: Name,
  param: Param<Kind[Name]>,
): ApiFunction {
  return fn([handle, param], (layer, value) => {
    Object.assign(layer as Kind, { [name]: value }).markDirty();
  });
}
