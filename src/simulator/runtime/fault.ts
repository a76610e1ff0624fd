/** Stops the app. Throw it from any firmware function; the report adds where the app was. */
export class AppFault extends Error {
  /** `details` are further lines of the report. */
  constructor(
    message: string,
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

/** For what this watch cannot do, rather than making up an answer. */
export function notImplemented(what = 'this function'): AppFault {
  return new AppFault(`Not implemented: the built-in watch lacks ${what}`, [
    'Run this app on real firmware with --engine qemu.',
  ]);
}
