import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file and every chunk of dist/ sit one folder below the package's root.
const root = fileURLToPath(new URL('..', import.meta.url));

/** A file that ships with this package, such as `packageFile('sdk', 'include')`. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}
