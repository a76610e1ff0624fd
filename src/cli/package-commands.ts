import type { Command } from 'commander';

const commands = () => import('../commands/package.js');

export function declarePackageCommands(program: Command): void {
  program
    .command('new-package')
    .description('create a package, a library that apps can share through npm, in a new folder')
    .argument('<name>', 'the folder to create and the name on npm, which may be @scope/name')
    .option('--javascript', 'add JavaScript for the phone')
    .action(async (name, flags) => (await import('../commands/new-project.js')).newPackage(name, flags));

  const family = program.command('package').description("manage the project's packages, through npm");
  family
    .command('install')
    .description('add packages to the project, or install those that it lists, without running their scripts')
    .argument('[packages...]', 'names on npm, each with an optional @version, or folders')
    .action(async (names) => (await commands()).installPackages(names));
  family
    .command('uninstall')
    .description('remove packages from the project')
    .argument('<packages...>', 'their names')
    .action(async (names) => (await commands()).uninstallPackages(names));
  family
    .command('login')
    .description('sign in to npm, to publish')
    .action(async () => (await commands()).logInToNpm());
  family
    .command('publish')
    .description('build this package and publish it on npm')
    .option('--dry-run', 'show what would be published, and publish nothing')
    .action(async (flags) => (await commands()).publishPackage(flags));
}
