import type { GraphicsContext } from '../api/graphics/context.js';
import {
  addPoints,
  clipRect,
  isEmpty,
  movedRect,
  ORIGIN,
  type Point,
  type Rect,
  rect,
  sameRect,
} from '../graphics/geometry.js';
import type { App } from '../runtime/app.js';
import { AppFault } from '../runtime/fault.js';
import { Handle } from '../runtime/handles.js';
import type { Window } from './window.js';

/** The watch does not draw layers nested deeper than this. */
const DEEPEST_LEVEL = 16;

export const LAYER = new Handle<Layer>('Layer');

/** A node of a window's tree. Each widget is a Layer at the same address, since apps cast one to the other. */
export class Layer {
  bounds: Rect;
  hidden = false;
  clips = true;
  parent: Layer | undefined;
  children: readonly Layer[] = [];
  /** Set on a layer that shows its content a page at a time, for text to flow by. */
  isPage = false;
  /** The app's function, which replaces what the layer would draw itself. */
  updateProc: number | undefined;
  /** Takes the place of both, for as long as a content indicator borrows the layer. */
  drawInstead: ((context: GraphicsContext) => void) | undefined;
  /** Where the app's own data is, if it asked for any. */
  data = 0;
  protected readonly parts: Layer[] = [];

  constructor(
    readonly app: App,
    readonly address: number,
    public frame: Rect,
  ) {
    this.bounds = rect(0, 0, frame.w, frame.h);
    LAYER.attach(app, address, this);
  }

  get window(): Window | undefined {
    return this.parent?.window;
  }

  markDirty(): void {
    const { window } = this;
    if (window) window.dirty = true;
  }

  /** Sets fields, and has the window drawn again if any differs. */
  change<Self extends Layer>(this: Self, values: Partial<Self>): void {
    if (Object.entries(values).every(([name, value]) => this[name as keyof Self] === value)) return;
    Object.assign(this, values);
    this.markDirty();
  }

  /** Bounds that matched the frame go on doing so. Others only grow, as far as it takes to cover the frame. */
  setFrame(frame: Rect): void {
    if (sameRect(frame, this.frame)) return;
    const { x, y, w, h } = this.bounds;
    const matched = sameRect(this.bounds, rect(0, 0, this.frame.w, this.frame.h));
    this.bounds = matched
      ? rect(0, 0, frame.w, frame.h)
      : rect(x, y, Math.max(w, frame.w - x), Math.max(h, frame.h - y));
    this.frame = frame;
    this.markDirty();
  }

  setBounds(bounds: Rect): void {
    if (sameRect(bounds, this.bounds)) return;
    this.bounds = bounds;
    this.markDirty();
  }

  /** Adds a child in front of the others, or at the place that `position` picks among them. */
  addChild(child: Layer, position = (siblings: readonly Layer[]): number => siblings.length): void {
    for (let ancestor: Layer | undefined = this; ancestor; ancestor = ancestor.parent) {
      if (ancestor === child) throw new AppFault('A layer is added to itself or to one of its own children');
    }
    child.removeFromParent();
    this.children = this.children.toSpliced(position(this.children), 0, child);
    child.parent = this;
    this.markDirty();
  }

  removeFromParent(): void {
    const { parent } = this;
    if (!parent) return;
    parent.children = parent.children.filter((child) => child !== this);
    parent.markDirty();
    this.parent = undefined;
  }

  removeChildren(): void {
    for (const child of this.children) child.removeFromParent();
  }

  toScreen(point: Point = ORIGIN): Point {
    const moved = addPoints(addPoints(point, this.frame), this.bounds);
    return this.parent ? this.parent.toScreen(moved) : moved;
  }

  destroy(): void {
    this.removeFromParent();
    this.app.heap.free(this.address);
    for (const part of this.parts) part.destroy();
  }

  /** Draws this layer and its children. Each starts from the settings that its parent started from. */
  render(context: GraphicsContext, level = 1): void {
    if (this.hidden || level > DEEPEST_LEVEL) return;
    const outer = context.state;
    const frame = movedRect(this.frame, outer.box);
    const clip = this.clips ? clipRect(outer.clip, frame) : outer.clip;
    if (isEmpty(clip)) return;
    const inner = { ...outer, clip, box: movedRect(this.bounds, frame) };

    context.restore(inner);
    if (this.drawInstead) this.drawInstead(context);
    else if (this.updateProc === undefined) this.draw(context);
    else this.app.notify(this.updateProc, this.address, context.address);
    if (context.captured) this.app.diagnostics.warn('The frame buffer is not released by the end of an update proc');
    context.captured = false;
    for (const child of this.children) {
      context.restore(inner);
      if (child.parent === this) child.render(context, level + 1);
    }
    context.restore(outer);
  }

  /** Adds a child that is destroyed with this layer. */
  protected addPart<Kind extends Layer>(part: Kind): Kind {
    this.parts.push(part);
    this.addChild(part);
    return part;
  }

  /** What a widget draws, in its own coordinates. */
  protected draw(_context: GraphicsContext): void {}
}

/** A layer inside a widget. It costs the app no heap of its own. */
export class Part extends Layer {
  constructor(app: App, frame: Rect, draw?: (context: GraphicsContext) => void) {
    super(app, app.heap.lend(4, 'Layer'), frame);
    this.drawInstead = draw;
  }
}
