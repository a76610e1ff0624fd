import { type Api, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, pointer, struct, u16, u32, type ValueOf } from '../../runtime/c-types.js';
import { drawBasicCell, drawHeaderCell } from '../../widgets/menu-cells.js';
import { MENU_LAYER, MenuLayer, ROW_ALIGN } from '../../widgets/menu-layer.js';
import type { MenuIndex, MenuSource } from '../../widgets/menu-layout.js';
import { WINDOW } from '../../widgets/window.js';
import { GBitmap } from '../graphics/gbitmap.js';
import { drawnTextAt, grect } from '../graphics/types.js';
import { destroyer, layerGetter } from './layer-functions.js';

const SIMPLE_MENU_SIZE = 496;
const HEADER_HEIGHT = 16;
const SECTION = struct({ title: pointer, items: pointer, count: u32 });
const ITEM = struct({ title: pointer, subtitle: pointer, icon: pointer, callback: pointer });

/** The app's arrays are read each time, since it may change them. */
function sourceOf(app: App, sections: number, count: number, context: number): MenuSource {
  const sectionAt = (section: number): ValueOf<typeof SECTION> => app.read(SECTION, sections + section * SECTION.size);
  const itemAt = ({ section, row }: MenuIndex): ValueOf<typeof ITEM> =>
    app.read(ITEM, sectionAt(section).items + row * ITEM.size);
  return {
    sections: () => count,
    rows: (section) => (count === 0 ? 0 : sectionAt(section).count & 0xffff),
    headerHeight: (section) => (sectionAt(section).title ? HEADER_HEIGHT : 0),
    drawHeader: (graphics, cell, section) => drawHeaderCell(graphics, cell, drawnTextAt(app, sectionAt(section).title)),
    drawRow(graphics, cell, index) {
      const { title, subtitle, icon } = itemAt(index);
      drawBasicCell(graphics, cell, {
        title: drawnTextAt(app, title),
        subtitle: subtitle ? drawnTextAt(app, subtitle) : undefined,
        icon: icon ? new GBitmap(app, icon).pixmap() : undefined,
      });
    },
    clicked: (index) => app.notify(itemAt(index).callback, index.row, context),
  };
}

export const simpleMenuLayersApi: Api = {
  simple_menu_layer_create: fn([grect, WINDOW, pointer, u16, pointer], (frame, window, sections, count, context, app) =>
    MENU_LAYER.create(app, SIMPLE_MENU_SIZE, (address) => {
      const menu = new MenuLayer(app, address, frame);
      menu.source = sourceOf(app, sections, count, context);
      menu.reload();
      menu.takeButtonsOf(window);
      return menu;
    }),
  ),
  simple_menu_layer_destroy: destroyer(MENU_LAYER),
  simple_menu_layer_get_layer: layerGetter(MENU_LAYER),
  simple_menu_layer_get_menu_layer: layerGetter(MENU_LAYER),
  simple_menu_layer_get_selected_index: fn([MENU_LAYER], (menu) => menu.selection.row),
  simple_menu_layer_set_selected_index: fn([MENU_LAYER, u16, bool], (menu, row, animated) =>
    menu.select({ section: menu.selection.section, row }, ROW_ALIGN.center, animated),
  ),
};
