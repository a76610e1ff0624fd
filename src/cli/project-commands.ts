import { type Command, Option } from 'commander';

export function declareProjectCommands(program: Command): void {
  program
    .command('new-project')
    .description('create an app or watchface in a new folder')
    .argument('<name>', 'the folder to create, whose name the watch also shows')
    .addOption(new Option('--c', 'write it in C (the default)').conflicts(['rocky', 'alloy']))
    .option('--watchface', 'a watchface that shows the time, in place of an app with buttons')
    .option('--simple', 'the smallest C file that shows something')
    .option('--javascript', 'add JavaScript for the phone, which exchanges a message with the watch')
    .option('--worker', 'add a background worker')
    .addOption(
      new Option('--rocky', 'a Rocky.js watchface, which the newest firmware no longer runs').conflicts([
        'simple',
        'worker',
        'alloy',
      ]),
    )
    .option('--alloy', 'an Alloy (Moddable) project: not supported')
    .option('--ai', 'add a guide for coding assistants, as CLAUDE.md and a Cursor rule')
    .action(async (name, flags) => (await import('../commands/new-project.js')).newProject(name, flags));

  program
    .command('convert-project')
    .description('give an older project a package.json and a CMakeLists.txt, and list the C that needs porting')
    .option('--dry-run', 'show what would be done, and change nothing')
    .action(async (flags) => (await import('../commands/convert-project.js')).convertProject(flags));
}
