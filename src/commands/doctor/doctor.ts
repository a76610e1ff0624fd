import chalk from 'chalk';
import { resolveSetting, SETTINGS, type SettingName } from '../../config/settings.js';
import { print, printable, printJson, printSuccess } from '../../ui/output.js';
import { BUILD_CHECKS } from './build-checks.js';
import { type Finding, runCheck } from './check.js';
import { TOOL_CHECKS } from './tool-checks.js';

const STATUS_WIDTH = 9;
const NAME_WIDTH = 15;
const COLORS = { ok: chalk.green, note: chalk.yellow, problem: chalk.red.bold };

function checkSettings(): string {
  const inForce = (Object.keys(SETTINGS) as SettingName[]).flatMap((name) => {
    const found = resolveSetting(name);
    return found ? [found.source === 'environment' ? SETTINGS[name].variable : name] : [];
  });
  return inForce.length > 0 ? `${inForce.join(', ')}: \`pebble config\` shows the values` : 'all at their defaults';
}

async function examine(): Promise<Finding[]> {
  const settings = await runCheck({ name: 'Settings', run: checkSettings });
  // Most checks read the settings, and would only repeat what is wrong with them.
  const others = settings?.status === 'ok' ? [...BUILD_CHECKS, ...TOOL_CHECKS] : [];
  return [settings, ...(await Promise.all(others.map(runCheck)))].filter((finding) => finding !== undefined);
}

function printFinding({ name, status, detail, hint }: Finding): void {
  print(COLORS[status](status.padEnd(STATUS_WIDTH)) + name.padEnd(NAME_WIDTH) + printable(detail));
  if (hint) print(printable(hint).replace(/^/gm, ' '.repeat(STATUS_WIDTH + NAME_WIDTH)));
}

/** Changes nothing, and uses no network. */
export async function doctor(flags: { json?: boolean }): Promise<void> {
  const findings = await examine();
  const problems = findings.filter(({ status }) => status === 'problem').length;
  if (problems > 0) process.exitCode = 1;
  if (flags.json) return printJson({ ok: problems === 0, checks: findings });

  for (const finding of findings) printFinding(finding);
  print();
  if (problems === 0) printSuccess('Everything needed to build and run apps is in place.');
  else print(problems === 1 ? 'There is 1 problem to mend.' : `There are ${problems} problems to mend.`);
}
