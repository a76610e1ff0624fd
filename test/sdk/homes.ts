import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/files.js';

/** Points this process at empty state folders, ours and the official tool's. */
export function useEmptyHome() {
  const home = scratchFolder();
  for (const name of Object.keys(process.env).filter((key) => /^(PEBBLE_|XDG_)/.test(key))) delete process.env[name];
  const env = { HOME: home, USERPROFILE: home, PEBBLE_HOME: join(home, 'ours') };
  Object.assign(process.env, env);
  const sdks = join(env.PEBBLE_HOME, 'SDKs');
  const officialRoot = process.platform === 'darwin' ? 'Library/Application Support/Pebble SDK' : '.pebble-sdk';
  return {
    env,
    home,
    sdks,
    officialSdks: join(home, officialRoot, 'SDKs'),
    /** Hidden work folders included. */
    contents: () => (existsSync(sdks) ? readdirSync(sdks).sort() : []),
  };
}
