import { resolveSetting, SETTINGS, type SettingName, saveSetting, setting, settingsFile } from '../config/settings.js';
import { UsageError } from '../errors.js';
import { choiceHint } from '../system/suggest.js';
import { print, printNote } from '../ui/output.js';

const NAMES = Object.keys(SETTINGS) as SettingName[];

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
  else saveSetting(name, value);
}
