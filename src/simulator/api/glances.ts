import { type GlanceSlice, InstalledApps } from '../os/installed-apps.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { i32, optional, pointer, text, u32 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';
import { resourceData } from './resources.js';

const MOST_SLICES = 8;
const LONGEST_SUBTITLE = 150;
const FAULT = { template: 1, tooLong: 2, icon: 4, full: 8, expired: 16, session: 32 } as const;
const SYSTEM_ICON = 0x8000_0000;
const LOOKUP_ENTRY_SIZE = 12;

const RELOAD = new Handle<{ address: number; slices: GlanceSlice[]; open: boolean }>('AppGlanceReloadSession');

/** Published images are listed in resource 1, after "TLUT". */
function isIcon(app: App, id: number): boolean {
  const table = resourceData(app, 1);
  const at = 4 + id * LOOKUP_ENTRY_SIZE;
  const published =
    table?.toString('latin1', 0, 4) === 'TLUT' && at + 4 <= table.length && table.readUInt32LE(at) !== 0;
  return id === 0 || id >= SYSTEM_ICON || published;
}

/** Braces that are not escaped must each hold one of the two functions of time. */
function isTemplate(subtitle: string): boolean {
  return /^(\\.|[^{\\]|\{time_(until|since)\(-?\d+\)(\|format\((\\.|[^}\\])*\))?\})*$/s.test(subtitle);
}

export const glancesApi: Api = {
  app_glance_reload: fn([pointer, pointer], (callback, context, app) => {
    const reload = RELOAD.lend(app, (address) => ({ address, slices: [], open: true as boolean }));
    app.notify(callback, reload.address, MOST_SLICES, context);
    reload.open = false;
    app.heap.free(reload.address);
    app.device.use(InstalledApps).setGlance(app.uuid, { created: app.device.time, slices: reload.slices });
  }),
  app_glance_add_slice: fn([pointer, u32, optional(text), i32], (session, icon, subtitle = '', expires, app) => {
    const reload = RELOAD.find(app, session);
    if (!reload?.open) return FAULT.session;
    const faults =
      (reload.slices.length >= MOST_SLICES ? FAULT.full : 0) |
      (isIcon(app, icon) ? 0 : FAULT.icon) |
      (Buffer.byteLength(subtitle) > LONGEST_SUBTITLE + 1 ? FAULT.tooLong : 0) |
      (isTemplate(subtitle) ? 0 : FAULT.template) |
      (expires !== 0 && expires <= app.device.time ? FAULT.expired : 0);
    if (faults === 0) reload.slices.push({ subtitle, expires });
    return faults;
  }),
};
