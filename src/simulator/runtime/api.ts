import type { App } from './app.js';
import type { Arguments } from './arguments.js';
import { type CType, type Param, type ValueOf, wordsOf } from './c-types.js';

/** A function of the jump table. It returns r0, or r0 and r1 as a bigint. */
export type ApiFunction = (args: Arguments, app: App) => number | bigint;

/** One area of the API, by the names in the jump table. */
export type Api = Readonly<Record<string, ApiFunction>>;

/** Anything that the app holds a pointer to. */
export interface Addressed {
  readonly address: number;
}

// biome-ignore lint/suspicious/noConfusingVoidType: the body of a void C function may be any call that returns nothing
type Result = number | bigint | boolean | Addressed | undefined | void;
type Params = readonly Param<unknown>[];
type Body<P extends Params, R> = (...values: [...{ [Index in keyof P]: ValueOf<P[Index]> }, App]) => R;

function invoke<P extends Params, R>(params: P, body: Body<P, R>, args: Arguments, app: App): R {
  const values = params.map((param) => param.take(args, app));
  values.push(app);
  return (body as (...values: unknown[]) => R)(...values);
}

/** Declares a firmware function. The body gets the parameters' values, then the calling app. Undefined is NULL. */
export function fn<const P extends Params>(params: P, body: Body<P, Result>): ApiFunction {
  return (args, app) => {
    const result = invoke(params, body, args, app);
    if (typeof result === 'object') return result.address;
    return typeof result === 'bigint' ? result : Number(result ?? 0);
  };
}

/** Declares a function that returns a struct: in r0 if it fits, else through a hidden first argument. */
export function returning<T, const P extends Params>(type: CType<T>, params: P, body: Body<P, T>): ApiFunction {
  if (type.size <= 4) return (args, app) => wordsOf(type, invoke(params, body, args, app))[0] as number;
  return (args, app) => {
    const destination = args.word() >>> 0;
    app.write(type, destination, invoke(params, body, args, app));
    return destination;
  };
}
