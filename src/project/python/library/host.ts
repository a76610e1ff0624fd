import { resolve } from 'node:path';
import type { SourceLocation } from '../../../errors.js';
import type { Session } from '../../script/session.js';
import { asText, PyError, type Value } from '../values.js';

/** What the library's modules may ask of the running script. */
export interface Host {
  session: Session;
  /** The script's working folder. */
  cwd: string;
  /** `sys.path`. */
  modulePath: Value[];
  where(): SourceLocation;
  discardsResult(): boolean;
}

export function pathOf(host: Host, path: Value | undefined): string {
  return resolve(host.cwd, asText(path));
}

export function fileNotFound(path: string): PyError {
  return new PyError(['FileNotFoundError', 'OSError'], `No such file or directory: '${path}'`, { errno: 2n });
}
