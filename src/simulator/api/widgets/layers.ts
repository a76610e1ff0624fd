import { clipRect, movedRect, ORIGIN } from '../../graphics/geometry.js';
import { type Api, type ApiFunction, fn, returning } from '../../runtime/api.js';
import { bool, optional, pointer, struct, u32 } from '../../runtime/c-types.js';
import { LAYER, Layer } from '../../widgets/layer.js';
import { UnobstructedArea } from '../../widgets/unobstructed-area.js';
import { gpoint, grect } from '../graphics/types.js';
import { destroyer } from './layer-functions.js';

const LAYER_SIZE = 60;
const AREA_HANDLERS = struct({ willChange: pointer, change: pointer, didChange: pointer, context: pointer });

function insertBeside(offset: number): ApiFunction {
  return fn([LAYER, LAYER], (layer, sibling) => {
    if (layer !== sibling) sibling.parent?.addChild(layer, (siblings) => siblings.indexOf(sibling) + offset);
  });
}

export const layersApi: Api = {
  layer_create: fn([grect], (frame, app) => LAYER.create(app, LAYER_SIZE, (address) => new Layer(app, address, frame))),
  layer_create_with_data: fn([grect, u32], (frame, size, app) =>
    LAYER.create(app, LAYER_SIZE + size, (address) =>
      Object.assign(new Layer(app, address, frame), { data: address + LAYER_SIZE }),
    ),
  ),
  layer_destroy: destroyer(LAYER),
  layer_get_data: fn([LAYER], (layer) => layer.data),
  layer_get_window: fn([optional(LAYER)], (layer) => layer?.window),
  layer_mark_dirty: fn([LAYER], (layer) => layer.markDirty()),
  layer_set_update_proc: fn([LAYER, pointer], (layer, updateProc) => {
    layer.updateProc = updateProc;
  }),

  layer_get_frame: returning(grect, [LAYER], (layer) => layer.frame),
  layer_set_frame: fn([LAYER, grect], (layer, frame) => layer.setFrame(frame)),
  layer_get_bounds: returning(grect, [LAYER], (layer) => layer.bounds),
  layer_set_bounds: fn([LAYER, grect], (layer, bounds) => layer.setBounds(bounds)),
  layer_get_hidden: fn([LAYER], (layer) => layer.hidden),
  layer_set_hidden: fn([LAYER, bool], (layer, hidden) => layer.change({ hidden })),
  layer_get_clips: fn([LAYER], (layer) => layer.clips),
  layer_set_clips: fn([LAYER, bool], (layer, clips) => layer.change({ clips })),
  layer_convert_point_to_screen: returning(
    gpoint,
    [optional(LAYER), gpoint],
    (layer, point) => layer?.toScreen(point) ?? point,
  ),
  layer_convert_rect_to_screen: returning(grect, [optional(LAYER), grect], (layer, box) =>
    movedRect(box, layer?.toScreen() ?? ORIGIN),
  ),

  layer_add_child: fn([LAYER, LAYER], (parent, child) => parent.addChild(child)),
  layer_insert_below_sibling: insertBeside(0),
  layer_insert_above_sibling: insertBeside(1),
  layer_remove_from_parent: fn([optional(LAYER)], (layer) => layer?.removeFromParent()),
  layer_remove_child_layers: fn([LAYER], (layer) => layer.removeChildren()),

  layer_get_unobstructed_bounds: returning(grect, [LAYER], (layer, app) => {
    const { x, y } = layer.parent?.toScreen() ?? ORIGIN;
    return clipRect(layer.bounds, movedRect(app.use(UnobstructedArea).area, { x: -x, y: -y }));
  }),
  unobstructed_area_service_subscribe: fn([AREA_HANDLERS], (handlers, app) => {
    app.use(UnobstructedArea).handlers = handlers;
  }),
  unobstructed_area_service_unsubscribe: fn([], (app) => {
    app.use(UnobstructedArea).handlers = { willChange: 0, change: 0, didChange: 0, context: 0 };
  }),
};
