import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer, u32 } from '../runtime/c-types.js';

/** A resource by its id, which is also its ResHandle. */
export function resourceData(app: App, id: number): Buffer | undefined {
  return app.program.resources[id - 1];
}

function load(app: App, id: number, start: number, destination: number, size: number): number {
  const bytes = resourceData(app, id)?.subarray(start, start + size) ?? Buffer.alloc(0);
  app.memory.write(destination, bytes);
  return bytes.length;
}

export const resourcesApi: Api = {
  resource_get_handle: fn([u32], (id, app) => (resourceData(app, id) ? id : 0)),
  resource_size: fn([u32], (id, app) => resourceData(app, id)?.length),
  resource_load: fn([u32, pointer, u32], (id, destination, size, app) => load(app, id, 0, destination, size)),
  resource_load_byte_range: fn([u32, u32, pointer, u32], (id, start, destination, size, app) =>
    load(app, id, start, destination, size),
  ),
};
