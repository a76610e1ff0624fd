/** The global through which an environment finds its host. The environment removes it before any app's script runs. */
export const BRIDGE_NAME = '__sandboxBridge';

/** An interface whose members are all functions. An `undefined` argument arrives as `null`, as in any JSON array. */
export type Functions<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

export interface Bridge {
  callHost(request: string): string | undefined;
  serve(dispatcher: (request: string) => string | undefined): void;
}
