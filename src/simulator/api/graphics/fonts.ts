import { type Api, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { optional, text, u32 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { Font, readGlyphSet } from '../../text/font.js';
import { SystemFonts } from '../../text/system-fonts.js';
import { resourceData } from '../resources.js';
import { decoded } from './bitmap-loading.js';

const HEAP_SIZE = 56;
/** Given for a custom font that cannot be loaded. */
const SUBSTITUTE = 'GOTHIC_14';

/** A GFont. */
export interface AppFont {
  readonly address: number;
  readonly font: Font;
}

export const gfont = new Handle<AppFont>('GFont');

class LentFonts {
  readonly byFont = new Map<Font, AppFont>();
}

/** A system font by its key, with or without "RESOURCE_ID_": 'GOTHIC_14_BOLD'. It costs no heap. */
export function systemFont(app: App, key: string): AppFont {
  const font = app.device.use(SystemFonts).get(key);
  const { byFont } = app.use(LentFonts);
  const lent = byFont.get(font) ?? gfont.lend(app, (address) => ({ address, font }));
  byFont.set(font, lent);
  return lent;
}

function loadCustomFont(id: number, app: App): AppFont {
  const bytes = resourceData(app, id);
  const glyphs = bytes && decoded(app, bytes, readGlyphSet);
  const loaded = glyphs && gfont.create(app, HEAP_SIZE, (address) => ({ address, font: new Font(glyphs) }));
  return loaded ?? systemFont(app, SUBSTITUTE);
}

export const fontsApi: Api = {
  fonts_get_system_font: fn([optional(text)], (key, app) => systemFont(app, key ?? '')),
  fonts_load_custom_font: fn([u32], loadCustomFont),
  fonts_unload_custom_font: fn([optional(gfont)], (font, app) => {
    if (!font || font === systemFont(app, SUBSTITUTE)) return;
    if (app.use(LentFonts).byFont.has(font.font)) app.diagnostics.warn('A system font is unloaded');
    else app.heap.free(font.address);
  }),
};
