import type { App } from '../runtime/app.js';
import { type Param, pointer } from '../runtime/c-types.js';
import { Animation, Animator } from './animation.js';
import { type Curve, easeIn, easeInOut, easeOut, linear } from './curves.js';

/** By AnimationCurve. */
const CURVES: readonly Curve[] = [linear, easeIn, easeOut, easeInOut];
export const [DEFAULT_CURVE, CUSTOM_CURVE] = [3, 4];
const [PLAIN_SIZE, PROPERTY_SIZE] = [76, 144];
/** The largest property, a transform, that `from` and `to` can hold. */
export const LARGEST_VALUE = 24;
const FIRST_HANDLE = 200_000_001;
const [SETUP, UPDATE, TEARDOWN] = [0, 4, 8];
const ERROR = 1;

export interface Property {
  subject: number;
  from: Buffer;
  to: Buffer;
  /** Set when the firmware itself applies the value, as it does for a layer's frame. */
  apply?: (property: Property, progress: number) => void;
}

/** An Animation's handle is a number, not memory, so using a destroyed one is only logged. */
class Registry {
  nextHandle = FIRST_HANDLE;
  readonly animations = new Map<number, AppAnimation>();
}

/** An animation that an app made, whose hooks are the app's functions. */
export class AppAnimation extends Animation {
  /** What `animation_clone` copies, beside the timing. */
  settings = { implementation: 0, started: 0, stopped: 0, context: 0, curve: DEFAULT_CURVE, customCurve: 0 };

  private constructor(
    private readonly app: App,
    readonly address: number,
    block: number,
    readonly property: Property | undefined,
  ) {
    super(app.use(Animator));
    this.curve = (progress) => {
      const { curve, customCurve } = this.settings;
      return curve === CUSTOM_CURVE && customCurve
        ? app.call(customCurve, progress)
        : (CURVES[curve] ?? linear)(progress);
    };
    this.hooks = {
      setup: () => this.callImplementation(SETUP),
      started: () => app.notify(this.settings.started, address, this.settings.context),
      update: (progress) =>
        this.settings.implementation
          ? this.callImplementation(UPDATE, progress)
          : property?.apply?.(property, progress),
      stopped: (finished) => app.notify(this.settings.stopped, address, Number(finished), this.settings.context),
      teardown: () => this.callImplementation(TEARDOWN),
      destroyed: () => {
        app.use(Registry).animations.delete(address);
        app.heap.free(block);
      },
    };
  }

  static create(app: App, property?: Property): AppAnimation | undefined {
    const block = app.heap.allocate(property ? PROPERTY_SIZE : PLAIN_SIZE, 'Animation');
    if (block === 0) return undefined;
    const registry = app.use(Registry);
    const animation = new AppAnimation(app, registry.nextHandle++, block, property);
    registry.animations.set(animation.address, animation);
    return animation;
  }

  static find(app: App, handle: number, quiet = false): AppAnimation | undefined {
    const animation = app.use(Registry).animations.get(handle);
    if (!animation && handle !== 0 && !quiet)
      app.log(ERROR, 'animation.c', 0, Buffer.from(`Animation ${handle} does not exist`));
    return animation;
  }

  /** An animation cannot be changed once it is scheduled or part of a group. */
  get changeable(): boolean {
    return !this.scheduled && !this.parent;
  }

  clone(): AppAnimation | undefined {
    const { property, group, delay, duration, playCount, reverse } = this;
    const copy = AppAnimation.create(
      this.app,
      property && { ...property, from: Buffer.from(property.from), to: Buffer.from(property.to) },
    );
    const children = this.children.flatMap((child) => (child as AppAnimation).clone() ?? []);
    if (copy && group) copy.adopt(children, group.inSequence);
    if (copy && children.length === this.children.length) {
      return Object.assign(copy, { delay, duration, playCount, reverse, settings: { ...this.settings } });
    }
    for (const made of copy ? [copy] : children) made.destroy();
    return undefined;
  }

  private callImplementation(offset: number, ...words: number[]): void {
    const { implementation } = this.settings;
    if (implementation) this.app.notify(this.app.read(pointer, implementation + offset), this.address, ...words);
  }
}

export const animationHandle: Param<AppAnimation | undefined> = {
  take: (args, app) => AppAnimation.find(app, args.word() >>> 0),
};
