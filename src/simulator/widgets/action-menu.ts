import type { GraphicsContext } from '../api/graphics/context.js';
import { drawnTextAt } from '../api/graphics/types.js';
import { BUTTONS } from '../device/device.js';
import { circleIn, fillRadial, OVAL_SCALE } from '../graphics/arcs.js';
import { fillCircle } from '../graphics/circles.js';
import { BLACK, LIGHT_GRAY, legibleOver, opacityOf, WHITE } from '../graphics/color.js';
import { clamp, insetRect, rect } from '../graphics/geometry.js';
import { fillRect } from '../graphics/rectangles.js';
import type { App } from '../runtime/app.js';
import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import { type ActionList, ActionRows, THIN_COLUMNS } from './action-menu-rows.js';
import { Clicks } from './clicks.js';
import { Part } from './layer.js';
import { sidesInset } from './menu-cells.js';
import { MenuLayer, ROW_ALIGN } from './menu-layer.js';
import { themeOf } from './theme.js';
import { Window } from './window.js';
import { WindowStack } from './window-stack.js';

const [REPEAT_MS, CRUMB_RADIUS] = [100, 2];

/** `label`, `perform` and `data` are addresses in the app. An item has either `perform` or `child`. */
export interface ActionItem {
  address: number;
  label: number;
  perform: number;
  data: number;
  child?: ActionLevel;
}

export interface ActionLevel {
  address: number;
  capacity: number;
  thin: boolean;
  items: ActionItem[];
}

export interface ActionMenuConfig {
  root: ActionLevel;
  context: number;
  background: number;
  foreground: number;
  willClose: number;
  didClose: number;
  centered: boolean;
}

/** A window that leads through levels of actions. It frees itself when it is unloaded. */
export class ActionMenu extends Window {
  frozen = false;
  private resultWindow: Window | undefined;
  private performed = 0;
  /** From the root to the level that is shown. */
  private readonly path: ActionLevel[] = [];
  private readonly menu: MenuLayer;
  private readonly list: ActionList;

  constructor(
    app: App,
    address: number,
    readonly config: ActionMenuConfig,
  ) {
    super(app, address);
    const { crumbsWidth, statusBarHeight } = themeOf(app.platform);
    const [side, end] = app.platform.round ? [crumbsWidth, statusBarHeight] : [0, 0];
    const box = insetRect(this.bounds, { top: end, bottom: end, left: crumbsWidth, right: side });
    this.list = { items: [], selected: 0, thin: false, centered: config.centered, box };
    this.menu = this.addPart(new MenuLayer(app, app.heap.lend(4, 'MenuLayer'), box));
    const black = { background: BLACK, foreground: WHITE };
    Object.assign(this.menu, {
      source: new ActionRows(app, this.list),
      normal: black,
      highlight: black,
      padBottom: !app.platform.round,
    });
    this.addPart(new Part(app, this.bounds, (context) => this.drawCrumbs(context)));

    this.background = BLACK;
    this.takesBackButton = true;
    this.setClickProvider({ address: 0, context: 0, provide: () => this.subscribe() });
    this.handlers.unload = () => {
      app.notify(config.didClose, address, this.performed, config.context);
      this.destroy();
    };
    this.enter(config.root);
  }

  close(animated: boolean): void {
    this.app.notify(this.config.willClose, this.address, this.performed, this.config.context);
    this.app.use(WindowStack).remove(this, animated);
  }

  /** The window to be seen when the menu closes. */
  setResultWindow(window: Window | undefined): void {
    const stack = this.app.use(WindowStack);
    stack.remove(this.resultWindow, false);
    if (window) stack.insertUnderTop(window);
    this.resultWindow = window;
  }

  private subscribe(): void {
    const clicks = this.app.use(Clicks);
    const on = (button: number, act: () => void, repeatEvery = 0): void => {
      clicks.config(button).single = { handler: () => this.frozen || act(), repeatEvery };
    };
    on(BUTTONS.up, () => this.moveTo(this.list.selected - 1, true), REPEAT_MS);
    on(BUTTONS.down, () => this.moveTo(this.list.selected + 1, true), REPEAT_MS);
    on(BUTTONS.select, () => this.choose());
    on(BUTTONS.back, () =>
      this.path.length > 1 ? this.enter(this.path.splice(-2)[0] as ActionLevel) : this.close(true),
    );
  }

  private enter(level: ActionLevel): void {
    this.path.push(level);
    this.list.thin = level.thin;
    this.list.items = level.items.map(({ label, child }) => ({
      label: drawnTextAt(this.app, label),
      opensLevel: child !== undefined,
    }));
    this.menu.centerFocused = this.app.platform.round && !level.thin;
    this.moveTo(0, false);
  }

  private moveTo(index: number, animated: boolean): void {
    const { list } = this;
    list.selected = clamp(index, 0, list.items.length - 1);
    this.menu.select(
      { section: 0, row: list.thin ? Math.floor(list.selected / THIN_COLUMNS) : list.selected },
      ROW_ALIGN.center,
      animated,
    );
  }

  private choose(): void {
    const item = this.path.at(-1)?.items[this.list.selected];
    if (item?.child) this.enter(item.child);
    if (!item?.perform) return;
    this.app.call(item.perform, this.address, item.address, this.config.context);
    this.performed = item.address;
    if (!this.frozen && this.loaded) this.close(true);
  }

  /** A stripe with a dot for each level, or on a round screen a ring. */
  private drawCrumbs(context: GraphicsContext): void {
    const { config, bounds } = this;
    const { crumbsWidth, crumbSpacing } = themeOf(this.app.platform);
    const background = opacityOf(config.background) > 0 ? config.background : WHITE;
    const foreground = opacityOf(config.foreground) > 0 ? config.foreground : legibleOver(background);
    const [stripe, dots] = context.frame.color ? [background, foreground] : [LIGHT_GRAY, BLACK];
    context.set({ fillColor: stripe });
    if (this.app.platform.round) {
      const ring = circleIn({ ...sidesInset(bounds, -2), y: -2, h: bounds.h + 4 }, OVAL_SCALE.fill);
      fillRadial(context, ring, crumbsWidth, 0, TRIG_MAX_ANGLE);
      return;
    }
    fillRect(context, rect(0, 0, crumbsWidth, bounds.h));
    context.set({ fillColor: dots });
    for (let level = 1; level <= this.path.length; level++) {
      fillCircle(context, { x: crumbsWidth / 2, y: CRUMB_RADIUS + level * crumbSpacing }, CRUMB_RADIUS);
    }
  }
}
