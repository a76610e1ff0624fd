import { circleIn, polarPoint, polarRect } from '../../graphics/arcs.js';
import { legibleOver, sameColor } from '../../graphics/color.js';
import {
  alignRect,
  centerOf,
  clipRect,
  containsPoint,
  insetRect,
  isEmpty,
  samePoint,
  sameRect,
  sameSize,
  standardRect,
} from '../../graphics/geometry.js';
import { stopsAtFirmware3 } from '../../os/identity.js';
import { type Api, fn, returning } from '../../runtime/api.js';
import { bool, i32, pointer, pointerTo, u8 } from '../../runtime/c-types.js';
import { AppFault } from '../../runtime/fault.js';
import { gcolor, gedgeInsets, gpoint, grect, gsize } from './types.js';

export const geometryApi: Api = {
  gpoint_equal: fn([pointerTo(gpoint), pointerTo(gpoint)], samePoint),
  gsize_equal: fn([pointerTo(gsize), pointerTo(gsize)], sameSize),
  grect_equal: fn([pointerTo(grect), pointerTo(grect)], sameRect),
  grect_is_empty: fn([pointerTo(grect)], isEmpty),
  grect_contains_point: fn([pointerTo(grect), pointerTo(gpoint)], containsPoint),
  grect_center_point: returning(gpoint, [pointerTo(grect)], centerOf),
  grect_inset: returning(grect, [grect, gedgeInsets], insetRect),
  grect_standardize: fn([pointer], (box, app) => app.write(grect, box, standardRect(app.read(grect, box)))),
  grect_clip: fn([pointer, pointerTo(grect)], (box, limit, app) =>
    app.write(grect, box, clipRect(app.read(grect, box), limit)),
  ),
  grect_align: fn([pointer, pointerTo(grect), u8, bool], (box, outer, alignment, shrink, app) =>
    app.write(grect, box, alignRect(app.read(grect, box), outer, alignment, shrink)),
  ),
  grect_crop: returning(grect, [grect, i32], (box, by) => {
    if (Math.min(box.w, box.h) < 2 * by)
      throw new AppFault(`Failed assertion: a ${box.w}x${box.h} rectangle is cropped by ${by} on each side`);
    return insetRect(box, { top: by, right: by, bottom: by, left: by });
  }),
  gpoint_from_polar: returning(gpoint, [grect, u8, i32], (box, scale, angle) =>
    polarPoint(circleIn(box, scale), angle),
  ),
  grect_centered_from_polar: returning(grect, [grect, u8, i32, gsize], (box, scale, angle, size) =>
    polarRect(circleIn(box, scale), angle, size),
  ),
  gcolor_equal: fn([gcolor, gcolor], (a, b, app) => (stopsAtFirmware3(app.platform) ? a === b : sameColor(a, b))),
  gcolor_equal__deprecated: fn([gcolor, gcolor], (a, b) => a === b),
  gcolor_legible_over: fn([gcolor], legibleOver),
};
