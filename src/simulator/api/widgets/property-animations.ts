import { int16, type Point, type Rect } from '../../graphics/geometry.js';
import { FIRMWARE_START } from '../../memory/layout.js';
import { type Api, type ApiFunction, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import {
  bool,
  bytesOf,
  type CType,
  i16,
  i32,
  optional,
  pointer,
  pointerTo,
  struct,
  u32,
  wordsOf,
} from '../../runtime/c-types.js';
import { AppAnimation, animationHandle, LARGEST_VALUE, type Property } from '../../widgets/app-animation.js';
import { interpolate } from '../../widgets/curves.js';
import { LAYER, type Layer } from '../../widgets/layer.js';
import { gcolor, gpoint, grect } from '../graphics/types.js';
import { destroyAnimation } from './animations.js';

const IMPLEMENTATION = struct({ setup: pointer, update: pointer, teardown: pointer, setter: pointer, getter: pointer });

/** A type of value that can be animated. */
interface Kind<T> {
  type: CType<T>;
  between(progress: number, from: T, to: T): T;
}

function coordinate(progress: number, from: number, to: number): number {
  return int16(Math.max(-0x8000, Math.min(0x7fff, interpolate(progress, from, to))));
}

function eachField<T extends object>(progress: number, from: T, to: T): T {
  return Object.fromEntries(
    Object.entries(from).map(([name, value]) => [name, coordinate(progress, value, to[name as keyof T] as number)]),
  ) as T;
}

function eachChannel(progress: number, from: number, to: number): number {
  return [0, 2, 4, 6].reduce(
    (color, shift) => color | ((coordinate(progress, (from >> shift) & 3, (to >> shift) & 3) & 3) << shift),
    0,
  );
}

const POINT: Kind<Point> = { type: gpoint, between: eachField };
const RECT: Kind<Rect> = { type: grect, between: eachField };

/** By the name of the function that updates each. */
const KINDS: Record<string, Kind<unknown>> = {
  property_animation_update_int16: { type: i16, between: coordinate },
  property_animation_update_uint32: {
    type: u32,
    between: (...values: [number, number, number]) => Math.max(0, interpolate(...values)),
  },
  property_animation_update_gpoint: POINT,
  property_animation_update_grect: RECT,
  property_animation_update_gcolor8: { type: gcolor, between: eachChannel },
};

function valueAt<T>({ type, between }: Kind<T>, { from, to }: Property, progress: number): T {
  return between(progress, type.read(from, 0), type.read(to, 0));
}

function stored(bytes: Buffer = Buffer.alloc(0)): Buffer {
  const value = Buffer.alloc(LARGEST_VALUE, 0xff);
  bytes.copy(value);
  return value;
}

function update(kind: Kind<unknown>): ApiFunction {
  return fn([animationHandle, i32], (animation, progress, app) => {
    if (!animation?.property || !animation.settings.implementation) return;
    const { setter } = app.read(IMPLEMENTATION, animation.settings.implementation);
    const value = valueAt(kind, animation.property, progress);
    app.call(setter, animation.property.subject, ...(typeof value === 'number' ? [value] : wordsOf(kind.type, value)));
  });
}

function callGetter(app: App, getter: number, subject: number, { size }: CType<unknown>): Buffer {
  if (size <= 4) return bytesOf(i32, app.call(getter, subject));
  return app.execution.withStack(size, (result) => {
    app.call(getter, result, subject);
    return Buffer.from(app.memory.readable(result, size));
  });
}

/**
 * The firmware knows the type of the values by which of its own update functions the implementation names. An app's
 * pointer to one is to its call stub, which the firmware does not recognise, so such an app sets the values itself.
 */
function create(app: App, implementation: number, subject: number, from: number, to: number): AppAnimation | undefined {
  const { update, getter } = app.read(IMPLEMENTATION, implementation);
  const kind = getter ? KINDS[app.program.jumpTable[(update - 1 - FIRMWARE_START) / 4]?.name ?? ''] : undefined;
  const value = (address: number): Buffer =>
    stored(
      kind && (address ? app.memory.readable(address, kind.type.size) : callGetter(app, getter, subject, kind.type)),
    );
  const animation = AppAnimation.create(app, { subject, to: value(to), from: value(from) });
  if (animation) animation.settings.implementation = implementation;
  return animation;
}

function ofLayer<T>(kind: Kind<T>, get: (layer: Layer) => T, set: (layer: Layer, value: T) => void): ApiFunction {
  const end = optional(pointerTo(kind.type));
  return fn([LAYER, end, end], (layer, from, to, app) =>
    AppAnimation.create(app, {
      subject: layer.address,
      from: stored(bytesOf(kind.type, from ?? get(layer))),
      to: stored(bytesOf(kind.type, to ?? get(layer))),
      apply: (property, progress) => set(LAYER.at(app, property.subject), valueAt(kind, property, progress)),
    }),
  );
}

function endValue(end: 'from' | 'to'): ApiFunction {
  return fn([animationHandle, pointer, u32, bool], (animation, address, size, set, { memory }) => {
    const value = animation?.property?.[end];
    if (!value || address === 0 || size > LARGEST_VALUE) return false;
    if (set) value.set(memory.readable(address, size));
    else memory.write(address, value.subarray(0, size));
    return true;
  });
}

export const propertyAnimationsApi: Api = {
  property_animation_create: fn([pointer, pointer, pointer, pointer], (implementation, subject, from, to, app) =>
    create(app, implementation, subject, from, to),
  ),
  property_animation_create_layer_frame: ofLayer(
    RECT,
    ({ frame }) => frame,
    (layer, frame) => layer.setFrame(frame),
  ),
  property_animation_create_bounds_origin: ofLayer(
    POINT,
    ({ bounds }) => bounds,
    (layer, origin) => layer.setBounds({ ...layer.bounds, ...origin }),
  ),
  property_animation_destroy: destroyAnimation,
  property_animation_get_animation: fn([pointer], (handle) => handle),
  property_animation_from: endValue('from'),
  property_animation_to: endValue('to'),
  property_animation_subject: fn([animationHandle, pointer, bool], (animation, address, set, app) => {
    const property = animation?.property;
    if (!property || address === 0) return false;
    if (set) property.subject = app.read(pointer, address);
    else app.write(pointer, address, property.subject);
    return true;
  }),
  ...Object.fromEntries(Object.entries(KINDS).map(([name, kind]) => [name, update(kind)])),
};
