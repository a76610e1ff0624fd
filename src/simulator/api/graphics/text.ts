import type { Rect, Size } from '../../graphics/geometry.js';
import { type Api, fn, returning } from '../../runtime/api.js';
import { optional, pointer, u8 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import type { TextFlow } from '../../text/flow.js';
import { drawText, measureText } from '../../text/layout.js';
import { gcontext } from './context.js';
import { type AppFont, gfont } from './fonts.js';
import { drawnText, gpoint, grect, gsize } from './types.js';

export const TEXT_ATTRIBUTES_SIZE = 40;

const gtextAttributes = new Handle<TextFlow & { readonly address: number }>('GTextAttributes');

const layout = [drawnText, gfont, grect, u8, u8] as const;
const flowOrNull = optional(gtextAttributes);

function measure(
  text: string,
  { font }: AppFont,
  box: Rect,
  overflow: number,
  alignment: number,
  flow?: TextFlow,
): Size {
  return measureText(text, box, { font, overflow, alignment, flow });
}

export const textApi: Api = {
  graphics_draw_text: fn([gcontext, ...layout, flowOrNull], (context, text, { font }, box, overflow, alignment, flow) =>
    drawText(context, text, box, { font, overflow, alignment, flow }),
  ),
  graphics_text_layout_get_content_size: returning(gsize, layout, (text, font, box, overflow, alignment) =>
    measure(text, font, box, overflow, alignment),
  ),
  graphics_text_layout_get_content_size_with_attributes: returning(gsize, [...layout, flowOrNull], measure),
  graphics_text_layout_get_max_used_size: returning(
    gsize,
    [pointer, ...layout, flowOrNull],
    (_context, text, font, box, overflow, alignment, flow) => measure(text, font, box, overflow, alignment, flow),
  ),

  graphics_text_attributes_create: fn([], (app) =>
    gtextAttributes.create(app, TEXT_ATTRIBUTES_SIZE, (address) => ({ address })),
  ),
  graphics_text_attributes_destroy: fn([flowOrNull], (flow, app) => flow && app.heap.free(flow.address)),
  graphics_text_attributes_enable_screen_text_flow: fn([gtextAttributes, u8], (flow, inset, { platform }) => {
    flow.perimeter = platform.round || inset > 0 ? { screen: platform, inset } : undefined;
  }),
  graphics_text_attributes_restore_default_text_flow: fn([gtextAttributes], (flow) => {
    flow.perimeter = undefined;
  }),
  graphics_text_attributes_enable_paging: fn([gtextAttributes, gpoint, grect], (flow, origin, page) => {
    flow.paging = { origin, page };
  }),
  graphics_text_attributes_restore_default_paging: fn([gtextAttributes], (flow) => {
    flow.paging = undefined;
  }),
};
