import { type Api, type ApiFunction, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, i32, type Param, pointer, struct, u8, u32, variadic } from '../../runtime/c-types.js';
import { Animator } from '../../widgets/animation.js';
import { AppAnimation, animationHandle, CUSTOM_CURVE, DEFAULT_CURVE } from '../../widgets/app-animation.js';

const INFINITE = 0xffffffff;
const MOST_ARGUMENTS = 20;
const MOST_CHILDREN = 256;

/** A duration or play count. */
const amount: Param<number> = {
  take: (args, app) => {
    const value = u32.take(args, app);
    return value === INFINITE ? Number.POSITIVE_INFINITY : value;
  },
};

function setter<T>(param: Param<T>, set: (animation: AppAnimation, value: T) => unknown): ApiFunction {
  return fn(
    [animationHandle, param],
    (animation, value) => animation?.changeable && set(animation, value as T) !== false,
  );
}

function field(name: 'delay' | 'playCount'): ApiFunction {
  return setter(amount, (animation, value) => Object.assign(animation, { [name]: value }));
}

function getter(get: (animation: AppAnimation) => number | boolean): ApiFunction {
  return fn([animationHandle], (animation) => animation && Math.min(INFINITE, Number(get(animation))));
}

/** For what only the root of a tree may be told. */
function command(act: (animation: AppAnimation) => unknown): ApiFunction {
  return fn([animationHandle], (animation) => animation && !animation.parent && act(animation) !== false);
}

function createGroup(app: App, handles: number[], inSequence: boolean): AppAnimation | undefined {
  const children = handles.flatMap((handle) => AppAnimation.find(app, handle) ?? []);
  const unfit = (child: AppAnimation, index: number): boolean =>
    child.parent !== undefined || children.indexOf(child) !== index || (inSequence && index > 0 && child.scheduled);
  const group = children.some(unfit) ? undefined : AppAnimation.create(app);
  group?.adopt(children, inSequence);
  return group;
}

function groupFromArguments(inSequence: boolean): ApiFunction {
  return fn([variadic], (args, app) => {
    const handles: number[] = [];
    while (handles.length < MOST_ARGUMENTS && args.peek() !== 0) handles.push(args.word());
    return handles.length < 2 ? undefined : createGroup(app, handles, inSequence);
  });
}

function groupFromArray(inSequence: boolean): ApiFunction {
  return fn([pointer, u32], (array, length, app) => {
    if (length > MOST_CHILDREN) return undefined;
    return createGroup(
      app,
      Array.from({ length }, (_, index) => app.read(pointer, array + 4 * index)),
      inSequence,
    );
  });
}

export const destroyAnimation = command((animation) => animation.destroy());

export const animationsApi: Api = {
  animation_create: fn([], (app) => AppAnimation.create(app)),
  animation_clone: fn([animationHandle], (animation) => animation?.clone()),
  animation_destroy: destroyAnimation,
  animation_sequence_create: groupFromArguments(true),
  animation_sequence_create_from_array: groupFromArray(true),
  animation_spawn_create: groupFromArguments(false),
  animation_spawn_create_from_array: groupFromArray(false),

  animation_schedule: command((animation) => animation.schedule()),
  animation_unschedule: command((animation) => animation.unschedule()),
  animation_unschedule_all: fn([], (app) => app.use(Animator).unscheduleAll()),
  animation_is_scheduled: fn([u32], (handle, app) => AppAnimation.find(app, handle, true)?.scheduled),
  animation_set_elapsed: fn([animationHandle, u32], (animation, elapsed) => {
    if (!animation?.scheduled || animation.parent) return false;
    animation.seek(elapsed);
    return true;
  }),
  animation_get_elapsed: fn([animationHandle, pointer], (animation, result, app) => {
    if (!animation?.scheduled || result === 0) return false;
    app.write(i32, result, animation.elapsed);
    return true;
  }),

  animation_set_delay: field('delay'),
  animation_get_delay: getter(({ delay }) => delay),
  animation_set_play_count: field('playCount'),
  animation_get_play_count: getter(({ playCount }) => playCount),
  animation_set_duration: setter(
    amount,
    (animation, duration) => !animation.group && Object.assign(animation, { duration }),
  ),
  animation_get_duration: fn([animationHandle, bool, bool], (animation, withDelay, allPlays) => {
    if (!animation) return 0;
    const onePlay = animation.playLength + (withDelay ? animation.delay : 0);
    return Math.min(INFINITE, allPlays ? onePlay * animation.playCount : onePlay);
  }),
  animation_set_reverse: setter(bool, (animation, reverse) => Object.assign(animation, { reverse })),
  animation_get_reverse: getter(({ reverse }) => reverse),
  animation_set_curve: setter(u8, ({ settings }, curve) => Object.assign(settings, { curve })),
  animation_get_curve: getter(({ settings }) => settings.curve),
  animation_set_custom_curve: setter(pointer, ({ settings }, customCurve) =>
    Object.assign(settings, { customCurve, curve: customCurve ? CUSTOM_CURVE : DEFAULT_CURVE }),
  ),
  animation_get_custom_curve: getter(({ settings }) => settings.curve === CUSTOM_CURVE && settings.customCurve),
  animation_set_handlers: setter(
    struct({ started: pointer, stopped: pointer, context: pointer }),
    ({ settings }, handlers) => Object.assign(settings, handlers),
  ),
  animation_get_context: getter(({ settings }) => settings.context),
  animation_set_implementation: setter(pointer, ({ settings }, implementation) =>
    Object.assign(settings, { implementation }),
  ),
  animation_get_implementation: getter(({ settings }) => settings.implementation),
};
