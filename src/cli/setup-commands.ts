import { Argument, type Command, Option } from 'commander';
import { PLATFORM_NAMES } from '../platforms.js';

const COMPLETION_HELP = `
To turn it on, add the line for your shell to its start-up file:
  ~/.bashrc                   eval "$(pebble completion bash)"
  ~/.zshrc, after compinit    eval "$(pebble completion zsh)"
  ~/.config/fish/config.fish  pebble completion fish | source`;

function declareSdkCommands(sdk: Command): void {
  const load = () => import('../commands/sdk.js');
  // The official tool takes --server on every subcommand, though only two use it.
  const subcommand = (name: string, description: string, usesServer = false): Command =>
    sdk
      .command(name)
      .description(description)
      .addOption(new Option('--server <url>', 'the server to download from').hideHelp(!usesServer));

  subcommand('list', 'list the installed SDKs, and those that can be installed', true)
    .option('--installed', 'do not ask the server')
    .option('--json', 'print JSON')
    .action(async (flags) => (await load()).listSdks(flags));
  subcommand('install', 'install an SDK, and make it the active one', true)
    .argument('[version-or-file]', 'a version, "latest", or the web address or path of an SDK archive')
    .option('--toolchain <file>', "the web address or path of the archive with QEMU, in place of the server's")
    .addOption(new Option('--tintin <path>').hideHelp())
    .action(async (source, flags) => (await import('../commands/sdk-install.js')).install(source, flags));
  subcommand('uninstall', "remove an SDK, and its emulators' data")
    .argument('<version>')
    .option('--keep-data', 'keep the apps and settings on its emulated watches')
    .action(async (version, flags) => (await load()).uninstall(version, flags));
  subcommand('activate', 'choose the SDK that supplies QEMU, firmware and fonts')
    .argument('<version>')
    .action(async (version) => (await load()).activate(version));
  subcommand('set-channel', 'choose which releases the server offers')
    .argument('<channel>', 'such as "beta", or "" for the default')
    .action(async (channel) => (await load()).setChannel(channel));
  subcommand('include-path', 'print the folder that holds pebble.h')
    .addArgument(new Argument('<platform>', 'the watch').choices(PLATFORM_NAMES))
    .option('--sdk <version>', "an official SDK's headers, in place of the built-in ones")
    .action(async (platform, flags) => (await load()).includePath(platform, flags));
}

export function declareSetupCommands(program: Command): void {
  program
    .command('doctor')
    .description('check the set-up, and say how to mend it')
    .option('--json', 'print JSON')
    .action(async (flags) => (await import('../commands/doctor/doctor.js')).doctor(flags));

  program
    .command('config')
    .description('show or change the settings')
    .argument('[name]', 'the setting to show or change')
    .argument('[value]', 'its new value')
    .option('--unset', 'remove the setting')
    .action(async (name, value, flags) => (await import('../commands/config.js')).config(name, value, flags));

  declareSdkCommands(program.command('sdk').description('manage official SDKs, which add QEMU and real firmware'));

  program
    .command('completion')
    .description("print a script that completes pebble's commands in a shell")
    .addArgument(new Argument('<shell>', 'the shell').choices(['bash', 'zsh', 'fish']))
    .addHelpText('after', COMPLETION_HELP)
    .action(async (shell) => (await import('../commands/completion.js')).completion(shell, program));
}
