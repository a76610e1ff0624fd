import { circleIn, drawArc, fillRadial } from '../../graphics/arcs.js';
import { drawCircle, fillCircle } from '../../graphics/circles.js';
import { drawLine, drawPixel } from '../../graphics/lines.js';
import { drawRect, fillRect } from '../../graphics/rectangles.js';
import { type Api, fn } from '../../runtime/api.js';
import { i32, u8, u16 } from '../../runtime/c-types.js';
import { gcontext } from './context.js';
import { gpoint, grect } from './types.js';

export const shapesApi: Api = {
  graphics_draw_pixel: fn([gcontext, gpoint], drawPixel),
  graphics_draw_line: fn([gcontext, gpoint, gpoint], drawLine),
  graphics_draw_rect: fn([gcontext, grect], (context, box) => drawRect(context, box)),
  graphics_draw_round_rect: fn([gcontext, grect, u16], drawRect),
  graphics_fill_rect: fn([gcontext, grect, u16, u8], fillRect),
  graphics_draw_circle: fn([gcontext, gpoint, u16], drawCircle),
  graphics_fill_circle: fn([gcontext, gpoint, u16], fillCircle),
  graphics_draw_arc: fn([gcontext, grect, u8, i32, i32], (context, box, scale, start, end) =>
    drawArc(context, circleIn(box, scale), start, end),
  ),
  graphics_fill_radial: fn([gcontext, grect, u8, u16, i32, i32], (context, box, scale, thickness, start, end) =>
    fillRadial(context, circleIn(box, scale), thickness, start, end),
  ),
};
