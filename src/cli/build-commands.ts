import { type Command, InvalidArgumentError } from 'commander';
import { findPlatform, PLATFORM_NAMES, type PlatformName } from '../platforms.js';
import { choiceHint } from '../system/suggest.js';
import { addConnectionFlags } from './connection-flags.js';
import { refuseBarePlatform } from './usage-errors.js';

function platformName(text: string): PlatformName {
  const platform = findPlatform(text);
  if (platform) return platform.name;
  throw new InvalidArgumentError(choiceHint(text, PLATFORM_NAMES));
}

function platformList(text: string, earlier: PlatformName[] = []): PlatformName[] {
  return [...earlier, ...text.split(',').map(platformName)];
}

const SDK_FLAG = [
  '--sdk <version>',
  "use an installed official SDK's headers and library in place of the built-in ones",
] as const;

function withBuildFlags(command: Command): Command {
  return command
    .argument('[script-arguments...]', "after --: -DNAME=VALUE for a CMakeLists.txt, or a wscript's own options")
    .option('--debug', 'compile without optimisation and with PBL_DEBUG defined, into NAME_debug.pbw')
    .option('--werror', "make the compiler's warnings errors")
    .hook('preAction', refuseBarePlatform);
}

export function declareBuildCommands(program: Command): void {
  withBuildFlags(program.command('build'))
    .description('build the project into build/NAME.pbw')
    .option('--platform <name>', 'build only for this watch, into NAME_PLATFORM.pbw; may be repeated', platformList)
    .option(...SDK_FLAG)
    .option('--no-cache', 'reuse nothing, from earlier builds or between platforms')
    .option('--watch', 'keep running, and build again after every change')
    .action(async (scriptArguments, flags) =>
      (await import('../commands/build.js')).build({ ...flags, scriptArguments }),
    );

  addConnectionFlags(withBuildFlags(program.command('dev')))
    .description("build for the connected watch and install after every change, and show the app's logs")
    .option('--color', 'colour the logs, even in a pipe')
    .option('--no-color', 'never colour the logs')
    .action(async (scriptArguments, flags) => (await import('../commands/dev.js')).dev({ ...flags, scriptArguments }));

  program
    .command('clean')
    .description('remove what builds have made, and nothing else')
    .action(async () => (await import('../commands/clean.js')).clean());

  withBuildFlags(program.command('compile-commands'))
    .description("write compile_commands.json in the project's folder, for clangd and other editors")
    .option('--platform <name>', 'the watch to describe (default: emery, or else the first target)', platformName)
    .option(...SDK_FLAG)
    .action(async (scriptArguments, flags) =>
      (await import('../commands/compile-commands.js')).compileCommands({ ...flags, scriptArguments }),
    );

  program
    .command('analyze-size')
    .description("show what takes the app's memory, by section, file and symbol; -v lists every symbol")
    .argument('[elf]', 'an ELF file (default: each app and worker of the last build)')
    .option('--platform <name>', 'only this watch; may be repeated', platformList)
    .option('--summary', 'show only the sections')
    .option('--json', 'print everything as JSON')
    .action(async (elf, flags) => (await import('../commands/analyze-size.js')).analyzeSize(elf, flags));
}
