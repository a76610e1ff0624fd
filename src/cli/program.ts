import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packageFile } from '../package-root.js';
import { declareAccountCommands } from './account-commands.js';
import { declareBuildCommands } from './build-commands.js';
import { declareEmulatorCommands } from './emulator-commands.js';
import { acceptUnusedSdkFlags } from './official-habits.js';
import { declarePackageCommands } from './package-commands.js';
import { declareProjectCommands } from './project-commands.js';
import { declareProxyCommand } from './proxy-command.js';
import { declareResourceCommands } from './resource-commands.js';
import { declareSetupCommands } from './setup-commands.js';
import { explainUsageErrors } from './usage-errors.js';
import { declareWatchCommands } from './watch-commands.js';

const USAGE_EXIT_CODE = 2;

function addVerbosity(command: Command): void {
  if (command.commands.length === 0) {
    command.option('-v, --verbose', 'say more; -vvv shows decoded packets', (_, level: number = 0) => level + 1);
  }
  for (const subcommand of command.commands) addVerbosity(subcommand);
}

/** Declares every command. No command's code is loaded until it runs. */
export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('pebble')
    .description('Create, build, install and debug apps for Pebble watches.')
    .version(`Pebble Tool v${version}`, '--version')
    .enablePositionalOptions()
    .exitOverride((exit) => process.exit(exit.exitCode === 0 ? 0 : USAGE_EXIT_CODE));

  declareProjectCommands(program.commandsGroup('Projects:'));
  declareBuildCommands(program.commandsGroup('Building:'));
  declareResourceCommands(program.commandsGroup('Resources:'));
  declarePackageCommands(program.commandsGroup('Packages:'));
  declareWatchCommands(program.commandsGroup('Watches:'));
  declareProxyCommand(program.commandsGroup('Watches:'));
  declareEmulatorCommands(program.commandsGroup('The emulator:'));
  declareSetupCommands(program.commandsGroup('Set-up:'));
  declareAccountCommands(program.commandsGroup('Set-up:'));
  acceptUnusedSdkFlags(program);
  addVerbosity(program);
  explainUsageErrors(program);
  return program;
}
