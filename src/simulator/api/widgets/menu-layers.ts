import { type Api, type ApiFunction, fn, returning } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, optional, pointer, pointerTo, struct, u8, u16, type ValueOf, wordsOf } from '../../runtime/c-types.js';
import { LAYER } from '../../widgets/layer.js';
import { drawBasicCell, drawHeaderCell, drawTitleCell, isHighlighted } from '../../widgets/menu-cells.js';
import { MENU_LAYER, MenuLayer } from '../../widgets/menu-layer.js';
import { compareIndexes, type MenuIndex, type MenuSource } from '../../widgets/menu-layout.js';
import { WINDOW } from '../../widgets/window.js';
import { gcontext } from '../graphics/context.js';
import { gbitmap } from '../graphics/gbitmap.js';
import { drawnText, gcolor, grect } from '../graphics/types.js';
import { destroyer, fieldSetter, layerGetter } from './layer-functions.js';

const MENU_LAYER_SIZE = 452;
const INDEX = struct({ section: u16, row: u16 });
const CALLBACKS = struct({
  sections: pointer,
  rows: pointer,
  cellHeight: pointer,
  headerHeight: pointer,
  drawRow: pointer,
  drawHeader: pointer,
  clicked: pointer,
  longClicked: pointer,
  selected: pointer,
  separatorHeight: pointer,
  drawSeparator: pointer,
  willSelect: pointer,
  drawBackground: pointer,
});

/** The app's callbacks as a source. One that is NULL is left out, so that the menu's own default applies. */
function sourceOf(app: App, menu: number, context: number, callbacks: ValueOf<typeof CALLBACKS>): MenuSource {
  const ask = (name: keyof MenuSource, ...words: number[]): number => app.call(callbacks[name], ...words, context);
  const askAbout = (name: keyof MenuSource, index: MenuIndex, ...before: number[]): number =>
    app.withValue(INDEX, index, (address) => ask(name, ...before, address));
  const height = (word: number): number => (word << 16) >> 16;
  const source: Required<MenuSource> = {
    sections: () => ask('sections', menu) & 0xffff,
    rows: (section) => ask('rows', menu, section) & 0xffff,
    cellHeight: (index) => height(askAbout('cellHeight', index, menu)),
    headerHeight: (section) => height(ask('headerHeight', menu, section)),
    separatorHeight: (index) => height(askAbout('separatorHeight', index, menu)),
    drawRow: (graphics, cell, index) => askAbout('drawRow', index, graphics.address, cell.address),
    drawHeader: (graphics, cell, section) => ask('drawHeader', graphics.address, cell.address, section),
    drawSeparator: (graphics, cell, index) => askAbout('drawSeparator', index, graphics.address, cell.address),
    drawBackground: (graphics, layer) => ask('drawBackground', graphics.address, layer.address, 0),
    clicked: (index) => askAbout('clicked', index, menu),
    longClicked: (index) => askAbout('longClicked', index, menu),
    selected: (index, previous) => ask('selected', menu, ...wordsOf(INDEX, index), ...wordsOf(INDEX, previous)),
    willSelect: (next, previous) =>
      app.withValue(INDEX, next, (address) => {
        ask('willSelect', menu, address, ...wordsOf(INDEX, previous));
        return app.read(INDEX, address);
      }),
  };
  const given = Object.entries(source).filter(([name]) => callbacks[name as keyof MenuSource] !== 0);
  return { rows: () => 1, drawRow: source.drawRow, ...Object.fromEntries(given) };
}

function colors(name: 'normal' | 'highlight'): ApiFunction {
  return fn([MENU_LAYER, gcolor, gcolor], (menu, background, foreground) => {
    menu[name] = { background, foreground };
  });
}

export const menuLayersApi: Api = {
  menu_layer_create: fn([grect], (frame, app) =>
    MENU_LAYER.create(app, MENU_LAYER_SIZE, (address) => new MenuLayer(app, address, frame)),
  ),
  menu_layer_destroy: destroyer(MENU_LAYER),
  menu_layer_get_layer: layerGetter(MENU_LAYER),
  menu_layer_get_scroll_layer: layerGetter(MENU_LAYER),
  menu_layer_set_callbacks: fn([MENU_LAYER, pointer, CALLBACKS], (menu, context, callbacks, app) => {
    menu.source = sourceOf(app, menu.address, context, callbacks);
    menu.reload();
  }),
  menu_layer_set_click_config_onto_window: fn([MENU_LAYER, WINDOW], (menu, window) => menu.takeButtonsOf(window)),
  menu_layer_reload_data: fn([MENU_LAYER], (menu) => menu.reload()),
  menu_layer_get_selected_index: returning(INDEX, [MENU_LAYER], (menu) => menu.selection),
  menu_layer_is_index_selected: fn(
    [MENU_LAYER, pointerTo(INDEX)],
    (menu, index) => compareIndexes(menu.selection, index) === 0,
  ),
  menu_layer_set_selected_index: fn([MENU_LAYER, INDEX, u8, bool], (menu, index, alignment, animated) =>
    menu.select(index, alignment, animated),
  ),
  menu_layer_set_selected_next: fn([MENU_LAYER, bool, u8, bool], (menu, up, alignment, animated) =>
    menu.selectNext(up, alignment, animated),
  ),
  menu_layer_set_normal_colors: colors('normal'),
  menu_layer_set_highlight_colors: colors('highlight'),
  menu_layer_pad_bottom_enable: fieldSetter(MENU_LAYER, 'padBottom', bool),
  menu_layer_get_center_focused: fn([MENU_LAYER], (menu) => menu.centerFocused),
  menu_layer_set_center_focused: fieldSetter(MENU_LAYER, 'centerFocused', bool),
  menu_index_compare: fn([pointerTo(INDEX), pointerTo(INDEX)], (a, b) => compareIndexes(a, b)),

  menu_cell_layer_is_highlighted: fn([LAYER], isHighlighted),
  menu_cell_basic_draw: fn(
    [gcontext, LAYER, drawnText, optional(drawnText), optional(gbitmap)],
    (context, cell, title, subtitle, icon) => drawBasicCell(context, cell, { title, subtitle, icon: icon?.pixmap() }),
  ),
  menu_cell_title_draw: fn([gcontext, LAYER, drawnText], drawTitleCell),
  menu_cell_basic_header_draw: fn([gcontext, LAYER, drawnText], drawHeaderCell),
};
