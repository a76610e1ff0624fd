import type { Point } from '../../graphics/geometry.js';
import { drawOutline, fillPolygon, placePoints } from '../../graphics/polygons.js';
import { type Api, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { i32, optional, pointer, pointerTo, struct, u32, type ValueOf } from '../../runtime/c-types.js';
import { TRIG_MAX_ANGLE } from '../../trigonometry.js';
import { gcontext } from './context.js';
import { withScratch } from './scratch.js';
import { gpoint, pointsAt } from './types.js';

const pathInfo = struct({ count: u32, points: pointer });
/** A GPath is public, so apps also change it, and make their own. */
const gpath = struct({ count: u32, points: pointer, rotation: i32, offset: gpoint });
const pathOrNull = optional(pointerTo(gpath));

type Path = ValueOf<typeof gpath>;

function placedPoints(app: App, path: Path | undefined): Point[] {
  if (!path || path.count < 2) return [];
  return placePoints(pointsAt(app, path.points, path.count), path.rotation, path.offset);
}

function change(app: App, address: number, changes: Partial<Path>): void {
  if (address !== 0) app.write(gpath, address, { ...app.read(gpath, address), ...changes });
}

const drawFilled = fn([gcontext, pathOrNull], (context, path, app) => {
  const points = placedPoints(app, path);
  // The watch needs heap for the placed points and for two lists of crossings, or it draws nothing.
  const crossings = points.length * (context.state.antialiased ? 4 : 2);
  withScratch(app, [points.length * gpoint.size, crossings, crossings], () => fillPolygon(context, points));
});

export const pathsApi: Api = {
  gpath_create: fn([pointerTo(pathInfo)], (info, app) => {
    const path = app.heap.allocate(gpath.size, 'GPath');
    change(app, path, info);
    return path;
  }),
  gpath_destroy: fn([pointer], (path, app) => app.heap.free(path)),
  gpath_move_to: fn([pointer, gpoint], (path, offset, app) => change(app, path, { offset })),
  gpath_rotate_to: fn([pointer, i32], (path, angle, app) => change(app, path, { rotation: angle % TRIG_MAX_ANGLE })),
  gpath_draw_filled: drawFilled,
  gpath_draw_filled_legacy: drawFilled,
  gpath_draw_outline: fn([gcontext, pathOrNull], (context, path, app) => drawOutline(context, placedPoints(app, path))),
  gpath_draw_outline_open: fn([gcontext, pathOrNull], (context, path, app) =>
    drawOutline(context, placedPoints(app, path), true),
  ),
};
