import { basename, resolve } from 'node:path';
import { PebbleError, UsageError } from '../errors.js';
import { type NewProjectOptions, newProjectFiles } from '../project/new-project.js';
import { newPackageFiles, npmNameFor } from '../project/packages/new-package.js';
import { createFolder } from '../project/scaffold.js';
import { print, printNote, printWarning } from '../ui/output.js';

/** A path as it must be typed in this system's shell. */
function typed(path: string): string {
  const unambiguous = path.startsWith('-') ? `./${path}` : path;
  if (/^[\w./-]+$/.test(unambiguous)) return unambiguous;
  return process.platform === 'win32' ? `"${unambiguous}"` : `'${unambiguous.replaceAll("'", "'\\''")}'`;
}

function checkName(path: string, command: string): void {
  if (path.trim() === '' || /\p{Cc}/u.test(path)) {
    throw new UsageError('The name is empty, or has a control character.', { hint: `Try: pebble ${command} hello` });
  }
  if (process.platform === 'win32' && /[<>:"|?*]|[. ]$/.test(basename(resolve(path)))) {
    const hint = 'Leave out < > : " | ? * and a dot or space at the end. The name on the watch is set in package.json.';
    throw new UsageError('Windows does not allow this name for a folder.', { hint });
  }
}

export function newProject(path: string, flags: NewProjectOptions & { alloy?: boolean }): void {
  if (flags.alloy) {
    throw new PebbleError('Alloy (Moddable) projects are not supported.', {
      hint: 'Leave out --alloy for a C project, or use the official Pebble tool for this one.',
    });
  }
  checkName(path, 'new-project');
  createFolder(path, newProjectFiles(basename(resolve(path)), flags));
  print(`Created new project ${path}`);
  if (flags.rocky) {
    printWarning({
      message: "Today's firmware has dropped Rocky.js.",
      hint: 'This watchface runs on firmware 4.0 to 4.9.77 and on the built-in watch. For current watches, use --watchface.',
    });
  }
  printNote(`To run it: cd ${typed(path)} && pebble install --emulator basalt --logs`);
}

export function newPackage(path: string, flags: { javascript?: boolean }): void {
  checkName(path, 'new-package');
  createFolder(path, newPackageFiles(npmNameFor(path), flags));
  print(`Created new package ${path}`);
  printNote(`To build it: cd ${typed(path)} && pebble build`);
}
