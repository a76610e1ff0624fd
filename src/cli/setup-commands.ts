import type { Command } from 'commander';

export function declareSetupCommands(program: Command): void {
  program
    .command('config')
    .description('show or change the settings')
    .argument('[name]', 'the setting to show or change')
    .argument('[value]', 'its new value')
    .option('--unset', 'remove the setting')
    .action(async (name, value, flags) => (await import('../commands/config.js')).config(name, value, flags));
}
