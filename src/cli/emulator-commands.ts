import { type Command, Option } from 'commander';
import { ENGINES, NETWORK_POLICIES } from '../config/choices.js';
import { PLATFORM_NAMES } from '../platforms.js';
import { port } from './parsers.js';
import { declareSensorCommands, emulatorCommand } from './sensor-commands.js';

const lifeCycle = () => import('../commands/emulator/life-cycle.js');
const pages = () => import('../commands/emulator/pages.js');

function declarePhone(program: Command): void {
  program
    .command('phone')
    .description("stand in for the phone app: serve the developer connection, and run apps' JavaScript")
    .addOption(
      new Option('--qemu [address]', 'in front of a running QEMU (localhost:12344)').conflicts(['serial', 'platform']),
    )
    .addOption(new Option('--serial <path>', 'in front of the watch on a serial port').conflicts('platform'))
    .addOption(new Option('--platform <name>', 'in front of a new emulated watch').choices(PLATFORM_NAMES))
    .addOption(new Option('--engine <name>', 'what emulates that watch').choices(ENGINES))
    .option('--sdk <version>', 'the SDK whose firmware QEMU runs')
    .option('--host <address>', 'the address to listen on (127.0.0.1)')
    .option('--port <number>', 'the port to listen on (9000); 0 takes any free one', port)
    .option('--proxy [url]', "dial in to a proxy as your account's phone, and listen only if --host or --port is given")
    .addOption(new Option('--network <reach>', "what apps' JavaScript may reach").choices(NETWORK_POLICIES))
    .action(async (flags) => (await import('../commands/phone.js')).phone(flags));
}

function declareLifeCycle(program: Command): void {
  program
    .command('emu-status')
    .description('list the emulators that are running')
    .option('--json', 'print JSON')
    .action(async (flags) => (await lifeCycle()).status(flags));
  program
    .command('kill')
    .description('stop the emulators; their apps and data are kept')
    .option('--emulator <platform>', 'stop only this one')
    .option('--force', 'do not let them save first')
    .action(async (flags) => (await lifeCycle()).kill(flags));
  program
    .command('wipe')
    .description('stop the emulators, and delete their apps and data')
    .option(
      '--everything',
      'also delete the SDKs that this tool installed, the build cache, the login and the settings',
    )
    .action(async (flags) => (await lifeCycle()).wipe(flags));
}

function declareTools(program: Command): void {
  emulatorCommand(program, 'emu-control', "open the emulator's control page: its screen, buttons, sensors and log")
    .option('--port <number>', 'the port to serve it on', port)
    .option('--no-open', 'only print its address')
    .action(async (flags) => (await pages()).control(flags));
  emulatorCommand(program, 'emu-app-config', "open the running app's config page")
    .option('--file <html>', "show this page in place of the app's")
    .addOption(new Option('--response <text>', 'show no page, and give the app this answer').conflicts('file'))
    .option('--port <number>', 'the port to serve it on', port)
    .option('--no-open', 'only print its address')
    .action(async (flags) => (await pages()).appConfig(flags));
  emulatorCommand(program, 'gdb', "debug the project's app in QEMU")
    .argument('[gdb-arguments...]', 'after --, passed to gdb')
    .option('--debug', 'use the debug build, in which every variable can be seen')
    .action(async (rest, flags) => (await import('../commands/emulator/gdb.js')).gdb(rest, flags));
}

export function declareEmulatorCommands(program: Command): void {
  declarePhone(program);
  declareTools(program);
  declareSensorCommands(program);
  declareLifeCycle(program);
}
