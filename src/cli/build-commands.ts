import { type Command, InvalidArgumentError } from 'commander';
import { findPlatform, PLATFORM_NAMES, type PlatformName } from '../platforms.js';

function platformName(text: string): PlatformName {
  const platform = findPlatform(text);
  if (platform) return platform.name;
  throw new InvalidArgumentError(`Choose from: ${PLATFORM_NAMES.join(', ')}.`);
}

function platformList(text: string, earlier: PlatformName[] = []): PlatformName[] {
  return [...earlier, ...text.split(',').map(platformName)];
}

function withBuildFlags(command: Command): Command {
  return command
    .option('--debug', 'compile without optimisation and with PBL_DEBUG defined, into NAME_debug.pbw')
    .option('--werror', "make the compiler's warnings errors")
    .option('--sdk <version>', "use an installed official SDK's headers and library in place of the built-in ones");
}

export function declareBuildCommands(program: Command): void {
  withBuildFlags(program.command('build'))
    .description('build the project into build/NAME.pbw')
    .option('--platform <name>', 'build only for this watch, into NAME_PLATFORM.pbw; may be repeated', platformList)
    .option('--no-cache', 'reuse nothing, from earlier builds or between platforms')
    .action(async (flags) => (await import('../commands/build.js')).build(flags));
}
