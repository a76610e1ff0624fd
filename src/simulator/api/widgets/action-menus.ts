import { type Api, type ApiFunction, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, optional, pointer, pointerTo, struct, u16 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { type ActionItem, type ActionLevel, ActionMenu } from '../../widgets/action-menu.js';
import { WINDOW } from '../../widgets/window.js';
import { WindowStack } from '../../widgets/window-stack.js';
import { gcolor } from '../graphics/types.js';

const [MENU_SIZE, LEVEL_SIZE, ITEM_SIZE] = [930, 32, 20];
const MENU = new Handle<ActionMenu>('ActionMenu');
const LEVEL = new Handle<ActionLevel>('ActionMenuLevel');
const ITEM = new Handle<ActionItem>('ActionMenuItem');
const CONFIG = struct({
  root: pointer,
  context: pointer,
  background: gcolor,
  foreground: gcolor,
  willClose: pointer,
  didClose: pointer,
  centered: bool,
});

function addItem(app: App, level: ActionLevel | undefined, item: Omit<ActionItem, 'address'>): ActionItem | undefined {
  if (!level || item.label === 0 || !(item.perform || item.child) || level.items.length >= level.capacity)
    return undefined;
  level.items.push(ITEM.lend(app, (address) => ({ ...item, address })));
  return level.items.at(-1);
}

function destroyLevel(app: App, level: ActionLevel, eachItem: number, context: number): void {
  app.heap.free(level.address);
  for (const { address, child } of level.items) {
    if (child) destroyLevel(app, child, eachItem, context);
    app.notify(eachItem, address, context);
    app.heap.free(address);
  }
}

function setFrozen(frozen: boolean): ApiFunction {
  return fn([MENU], (menu) => menu.change({ frozen }));
}

export const actionMenusApi: Api = {
  action_menu_level_create: fn([u16], (capacity, app) =>
    LEVEL.create(app, LEVEL_SIZE + capacity * ITEM_SIZE, (address) => ({ address, capacity, thin: false, items: [] })),
  ),
  action_menu_level_set_display_mode: fn([optional(LEVEL), bool], (level, thin) => {
    if (level) level.thin = thin;
  }),
  action_menu_level_add_action: fn([optional(LEVEL), pointer, pointer, pointer], (level, label, perform, data, app) =>
    addItem(app, level, { label, perform, data }),
  ),
  action_menu_level_add_child: fn([optional(LEVEL), optional(LEVEL), pointer], (level, child, label, app) =>
    addItem(app, level, { label, child, perform: 0, data: 0 }),
  ),
  action_menu_hierarchy_destroy: fn(
    [optional(LEVEL), pointer, pointer],
    (root, eachItem, context, app) => root && destroyLevel(app, root, eachItem, context),
  ),
  action_menu_item_get_label: fn([optional(ITEM)], (item) => item?.label),
  action_menu_item_get_action_data: fn([optional(ITEM)], (item) => item?.data),

  action_menu_open: fn([pointerTo(CONFIG)], (config, app) => {
    const root = LEVEL.at(app, config.root);
    const menu = MENU.create(app, MENU_SIZE, (address) => new ActionMenu(app, address, { ...config, root }));
    if (menu) app.use(WindowStack).push(menu, true);
    return menu;
  }),
  action_menu_close: fn([MENU, bool], (menu, animated) => menu.close(animated)),
  action_menu_freeze: setFrozen(true),
  action_menu_unfreeze: setFrozen(false),
  action_menu_get_context: fn([MENU], (menu) => menu.config.context),
  action_menu_get_root_level: fn([optional(MENU)], (menu) => menu?.config.root),
  action_menu_set_result_window: fn([optional(MENU), optional(WINDOW)], (menu, window) =>
    menu?.setResultWindow(window),
  ),
};
