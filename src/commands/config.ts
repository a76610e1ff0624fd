import { basename, resolve } from 'node:path';
import { ENGINES, NETWORK_POLICIES } from '../config/choices.js';
import { resolveSetting, SETTINGS, type SettingName, saveSetting, setting, settingsFile } from '../config/settings.js';
import { UsageError } from '../errors.js';
import { PLATFORM_NAMES } from '../platforms.js';
import { choiceHint } from '../system/suggest.js';
import { print, printNote } from '../ui/output.js';

const NAMES = Object.keys(SETTINGS) as SettingName[];

const CHOICES: Partial<Record<SettingName, readonly string[]>> = {
  emulator: PLATFORM_NAMES,
  engine: ENGINES,
  'phone-network': NETWORK_POLICIES,
};
const NUMBERS: readonly SettingName[] = ['cache-size', 'boot-timeout'];
const PATHS: readonly SettingName[] = ['compiler', 'qemu-path'];

/** A slip that was saved would fail some later command, far from its cause. */
function checked(name: SettingName, value: string): string {
  const choices = CHOICES[name];
  const refusal = (hint: string) => new UsageError(`${name} cannot be "${value}".`, { hint });
  if (choices && !choices.includes(value)) throw refusal(choiceHint(value, choices));
  if (NUMBERS.includes(name) && !/^\d+(\.\d+)?$/.test(value)) throw refusal(`Give a number. ${SETTINGS[name].about}.`);
  // The next command may run in another folder.
  return PATHS.includes(name) && basename(value) !== value ? resolve(value) : value;
}

function listSettings(): void {
  for (const name of NAMES) {
    const { variable, about } = SETTINGS[name];
    const found = resolveSetting(name);
    const origin = found?.source === 'environment' ? ` (from ${variable})` : '';
    print(`${name.padEnd(14)}${found ? found.value + origin : `not set. ${about}`}`);
  }
  printNote(`Settings are kept in ${settingsFile()}`);
}

export function config(typed: string | undefined, value: string | undefined, flags: { unset?: boolean }): void {
  if (typed === undefined) {
    listSettings();
    return;
  }
  const name = NAMES.find((known) => known === typed);
  if (!name) throw new UsageError(`There is no setting "${typed}".`, { hint: choiceHint(typed, NAMES) });
  if (flags.unset) saveSetting(name, undefined);
  else if (value === undefined) print(setting(name));
  else saveSetting(name, checked(name, value));
}
