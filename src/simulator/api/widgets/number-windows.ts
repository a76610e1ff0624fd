import { clamp } from '../../graphics/geometry.js';
import { type Api, fn } from '../../runtime/api.js';
import { i32, pointer, struct } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { NumberWindow } from '../../widgets/number-window.js';
import { destroyWindow, fieldSetter, layerGetter } from './layer-functions.js';

const NUMBER_WINDOW_SIZE = 568;
const NUMBER_WINDOW = new Handle<NumberWindow>('NumberWindow');
const CALLBACKS = struct({ incremented: pointer, decremented: pointer, selected: pointer, context: pointer });

export const numberWindowsApi: Api = {
  number_window_create: fn([pointer, CALLBACKS], (label, callbacks, app) =>
    NUMBER_WINDOW.create(app, NUMBER_WINDOW_SIZE, (address) =>
      Object.assign(new NumberWindow(app, address, callbacks), { label }),
    ),
  ),
  number_window_destroy: destroyWindow,
  number_window_get_window: layerGetter(NUMBER_WINDOW),
  number_window_set_label: fieldSetter(NUMBER_WINDOW, 'label', pointer),
  number_window_set_step_size: fieldSetter(NUMBER_WINDOW, 'step', i32),
  number_window_get_value: fn([NUMBER_WINDOW], (window) => window.value),
  number_window_set_value: fn([NUMBER_WINDOW, i32], (window, value) =>
    window.change({ value: clamp(value, window.least, window.most) }),
  ),
  number_window_set_max: fn([NUMBER_WINDOW, i32], (window, most) =>
    window.change({ most, least: Math.min(window.least, most), value: Math.min(window.value, most) }),
  ),
  number_window_set_min: fn([NUMBER_WINDOW, i32], (window, least) =>
    window.change({ least, most: Math.max(window.most, least), value: Math.max(window.value, least) }),
  ),
};
