import { spawn } from 'node:child_process';
import { findProgram, isExecutable } from './find-program.js';

/** Whether a window can be opened. Not so in a container or over plain SSH. */
export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (process.platform === 'darwin' || process.platform === 'win32') return !SSH_CONNECTION;
  return Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function browserCommand(): string[] | undefined {
  const { BROWSER } = process.env;
  const chosen = BROWSER && (isExecutable(BROWSER) ? BROWSER : findProgram(BROWSER));
  if (chosen) return [chosen];
  if (BROWSER === 'none' || !hasDisplay()) return undefined;
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  const opener = process.platform === 'darwin' ? 'open' : (findProgram('wslview') ?? findProgram('xdg-open'));
  return opener ? [opener] : undefined;
}

/** Opens an http address in the user's browser, or in the program that BROWSER names. False where there is none. */
export function openInBrowser(url: string): boolean {
  const [program, ...args] = browserCommand() ?? [];
  if (!program) return false;
  // Callers print the address too, so a browser that fails to start needs no message.
  spawn(program, [...args, url], { detached: true, stdio: 'ignore' })
    .on('error', () => {})
    .unref();
  return true;
}
