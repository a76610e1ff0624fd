import { Argument, type Command, Option } from 'commander';
import { addConnectionFlags } from './connection-flags.js';
import { decimal, integer } from './parsers.js';
import { refuseBarePlatform } from './usage-errors.js';

const APP_UUID = ['--app-uuid <uuid>', "the app's UUID (default: this project's)"] as const;
const DATA_LOGGING_ACTIONS = ['list', 'download', 'enable-sends', 'disable-sends', 'get-sends-enabled'];
const DICTATION_ERRORS = ['connectivity', 'disabled', 'no-speech-detected'];

function watchCommand(program: Command, name: string, description: string): Command {
  return addConnectionFlags(program.command(name).description(description));
}

function addColorFlags(command: Command): Command {
  return command.option('--color', 'colour log lines even in a pipe').option('--no-color', 'never colour log lines');
}

function declareDeveloping(program: Command): void {
  addColorFlags(watchCommand(program, 'install', 'install an app on a watch, and start it'))
    .argument('[pbw]', "the bundle (default: this project's, built first if it is stale)")
    .hook('preAction', refuseBarePlatform)
    .option('--logs', 'then show the logs, from the first line of the app')
    .option('--qemu_logs', "with --emulator: then show the firmware's console")
    .option('--debug', "build and install this project's debug bundle")
    .option('--at <time>', "on an emulator: set the watch's clock first, as emu-set-time does")
    .option('--force', 'skip the check that the app fits this watch and its firmware')
    .addOption(
      new Option('--throttle [seconds]', 'with --serial or --qemu: pause after each chunk')
        .preset('0.004')
        .argParser(decimal(0, 10)),
    )
    .action(async (pbw, flags) => (await import('../commands/install.js')).install(pbw, flags));

  addColorFlags(watchCommand(program, 'logs', "show the logs of the watch's apps and their phone JS"))
    .option('--json', 'print one JSON object a line')
    .option('--qemu_logs', "with --emulator: also show the firmware's console")
    .addOption(
      new Option('--flash [boots-ago]', "print the firmware's own stored log of this boot, or an earlier one, and exit")
        .preset('0')
        .argParser(integer(0, 255)),
    )
    .action(async (flags) => (await import('../commands/logs.js')).logs(flags));

  watchCommand(program, 'screenshot', "save the watch's screen as a PNG file")
    .argument('[file]', 'where to save it (default: pebble_screenshot_DATE_TIME.png); with --all-platforms, a folder')
    .option('--no-correction', 'keep colours at full strength, rather than as the display shows them')
    .option('--no-open', 'do not open the picture')
    .option('--scale <n>', 'draw each pixel as an n by n square', integer(1, 16))
    .option('--all-platforms', "picture this project's app on the built-in watch, once for each of its platforms")
    .option('--gif-all-platforms', 'the same as a 7-second GIF, across a change of minute')
    .option('--gif-fps <n>', 'frames a second of the GIF (default: 30)', integer(1, 50))
    .option('--at <time>', 'the time that those pictures show (default: 2026-03-14 10:09:30)')
    .action(async (file, flags) =>
      flags.allPlatforms || flags.gifAllPlatforms
        ? (await import('../commands/screenshot-all.js')).screenshotAllPlatforms(file, flags)
        : (await import('../commands/screenshot.js')).screenshot(file, flags),
    );

  watchCommand(program, 'ping', 'check that the watch answers').action(async (flags) =>
    (await import('../commands/info.js')).ping(flags),
  );

  watchCommand(program, 'info', "show the watch's model, platform and firmware")
    .option('--json', 'print JSON')
    .action(async (flags) => (await import('../commands/info.js')).info(flags));

  watchCommand(program, 'repl', 'open a JavaScript prompt that is connected to the watch').action(async (flags) =>
    (await import('../commands/repl.js')).repl(flags),
  );
}

function declareTalkingToApps(program: Command): void {
  watchCommand(program, 'send-app-message', 'send an AppMessage to the running app, and wait for its answer')
    .option('--int <key=value...>', "signed 32-bit integers; a key is a number, or one of the project's messageKeys")
    .option('--uint <key=value...>', 'unsigned 32-bit integers')
    .option('--string <key=text...>', 'strings')
    .option('--bytes <key=hex...>', 'bytes, in hexadecimal')
    .option('--bytes-file <key=file...>', 'bytes, from files')
    .option(...APP_UUID)
    .action(async (flags) => (await import('../commands/send-app-message.js')).sendAppMessage(flags));

  watchCommand(program, 'data-logging', 'list or download the data that apps have logged')
    .addArgument(new Argument('<action>', 'what to do').choices(DATA_LOGGING_ACTIONS))
    .argument('[file]', 'the file that a download is appended to (default: session_ID.bin, .csv or .jsonl)')
    .option('--session-id <id>', "the session to download (default: the app's only one)", integer(0, 255))
    .addOption(
      new Option('--format <name>', 'how a download is written').choices(['raw', 'csv', 'jsonl']).default('raw'),
    )
    .option('--json', 'print JSON')
    .action(async (action, file, flags) =>
      (await import('../commands/data-logging.js')).dataLogging(action, file, flags),
    );

  watchCommand(program, 'transcribe', "answer the watch's dictation with a text or an error, until Ctrl-C")
    .argument('[text]', 'what the user is to have said')
    .addOption(new Option('--error <kind>', 'fail instead').choices(DICTATION_ERRORS))
    .action(async (text, flags) => (await import('../commands/transcribe.js')).transcribe(text, flags));
}

function declareTimeline(program: Command): void {
  watchCommand(program, 'insert-pin', 'put a pin on the timeline')
    .argument('<file>', "the pin's JSON, or - for standard input")
    .option('--id <id>', "the pin's id, if the file has none")
    .option(...APP_UUID)
    .action(async (file, flags) => (await import('../commands/pins.js')).insertPin(file, flags));

  watchCommand(program, 'delete-pin', 'take a pin off the timeline')
    .requiredOption('--id <id>', "the pin's id")
    .action(async (flags) => (await import('../commands/pins.js')).deletePin(flags));

  watchCommand(program, 'notify', 'show a notification on the watch')
    .argument('<title>', 'its title')
    .argument('[body]', 'its text')
    .option('--subtitle <text>', 'a line between the two')
    .option('--icon <name>', 'a system icon, such as GENERIC_EMAIL')
    .option('--background <colour>', 'the colour of its banner: "#RRGGBB", or a name such as red')
    .action(async (title, body, flags) => (await import('../commands/notify.js')).notify(title, body, flags));

  watchCommand(program, 'glance', "set what the launcher shows under an app's name")
    .argument('[subtitle]', 'the text, or a template string')
    .option('--icon <name>', "one of the project's publishedMedia, or a system icon")
    .option('--expires <time>', 'when it disappears, such as 2030-01-31T18:00:00Z')
    .addOption(
      new Option('--file <file>', 'several slices, as JSON; - for standard input').conflicts(['icon', 'expires']),
    )
    .addOption(new Option('--clear', 'remove the glance').conflicts(['icon', 'expires', 'file']))
    .option(...APP_UUID)
    .action(async (subtitle, flags) => (await import('../commands/glance.js')).glance(subtitle, flags));
}

export function declareWatchCommands(program: Command): void {
  declareDeveloping(program);
  declareTalkingToApps(program);
  declareTimeline(program);
}
