import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function defaultHome(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'pebble-cli');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'pebble-cli');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'pebble-cli');
}

/** A path inside the one folder that holds all of the tool's state and caches. Creates nothing. */
export function homePath(...parts: string[]): string {
  return resolve(process.env.PEBBLE_HOME || defaultHome(), ...parts);
}
