// Runs inside the sandbox.

/** Makes `Date` take the present from `now`, in milliseconds since 1970, and not from the computer's clock. */
export function driveDateFrom(now: () => number): void {
  Date.now = () => Math.floor(now());
  globalThis.Date = new Proxy(Date, {
    construct: (builtin, args, target) => Reflect.construct(builtin, args.length > 0 ? args : [now()], target),
    apply: (builtin) => new builtin(now()).toString(),
  });
  Date.prototype.constructor = Date;
}
