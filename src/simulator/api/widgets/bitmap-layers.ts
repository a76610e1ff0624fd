import { type Api, fn } from '../../runtime/api.js';
import { i32, optional, pointer, u8 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { TRIG_MAX_ANGLE } from '../../trigonometry.js';
import { BitmapLayer, RotBitmapLayer } from '../../widgets/bitmap-layers.js';
import { gbitmap } from '../graphics/gbitmap.js';
import { gcolor, gpoint, grect } from '../graphics/types.js';
import { destroyer, fieldSetter, layerGetter } from './layer-functions.js';

const [BITMAP_LAYER_SIZE, ROT_LAYER_SIZE] = [76, 96];
const BITMAP_LAYER = new Handle<BitmapLayer>('BitmapLayer');
const ROT_LAYER = new Handle<RotBitmapLayer>('RotBitmapLayer');

export const bitmapLayersApi: Api = {
  bitmap_layer_create: fn([grect], (frame, app) =>
    BITMAP_LAYER.create(app, BITMAP_LAYER_SIZE, (address) => new BitmapLayer(app, address, frame)),
  ),
  bitmap_layer_destroy: destroyer(BITMAP_LAYER),
  bitmap_layer_get_layer: layerGetter(BITMAP_LAYER),
  bitmap_layer_get_bitmap: fn([BITMAP_LAYER], (layer) => layer.bitmap),
  bitmap_layer_set_bitmap: fn(
    [optional(BITMAP_LAYER), pointer],
    (layer, bitmap) => layer && Object.assign(layer, { bitmap }).markDirty(),
  ),
  bitmap_layer_set_alignment: fieldSetter(BITMAP_LAYER, 'alignment', u8),
  bitmap_layer_set_background_color: fieldSetter(BITMAP_LAYER, 'background', gcolor),
  bitmap_layer_set_compositing_mode: fieldSetter(BITMAP_LAYER, 'compositing', u8),

  rot_bitmap_layer_create: fn([gbitmap], (bitmap, app) =>
    ROT_LAYER.create(app, ROT_LAYER_SIZE, (address) => new RotBitmapLayer(app, address, bitmap)),
  ),
  rot_bitmap_layer_destroy: destroyer(ROT_LAYER),
  rot_bitmap_layer_get_layer: layerGetter(ROT_LAYER),
  rot_bitmap_layer_set_angle: fn([ROT_LAYER, i32], (layer, angle) => layer.change({ angle: angle % TRIG_MAX_ANGLE })),
  rot_bitmap_layer_increment_angle: fn([ROT_LAYER, i32], (layer, turn) =>
    layer.change({ angle: (layer.angle + turn) % TRIG_MAX_ANGLE }),
  ),
  rot_bitmap_layer_set_corner_clip_color: fieldSetter(ROT_LAYER, 'background', gcolor),
  rot_bitmap_set_compositing_mode: fieldSetter(ROT_LAYER, 'compositing', u8),
  rot_bitmap_set_src_ic: fn([ROT_LAYER, gpoint], (layer, pivot) => layer.setPivot(pivot)),
};
