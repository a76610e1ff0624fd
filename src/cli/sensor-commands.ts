import { Argument, type Command, Option } from 'commander';
import { addConnectionFlags } from './connection-flags.js';
import { decimal, integer } from './parsers.js';

const sensors = () => import('../commands/emulator/sensors.js');
const timeAndPlace = () => import('../commands/emulator/time-and-place.js');

const amount = integer(0, 2 ** 31 - 1);
const minutes = integer(0, Math.floor(2 ** 31 / 60));
const milliseconds = integer(0, 3_600_000);

function choice(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** Declares a command that acts on an emulated watch. */
export function emulatorCommand(program: Command, name: string, description: string): Command {
  return addConnectionFlags(program.command(name).description(description));
}

function declareMotion(program: Command): void {
  emulatorCommand(program, 'emu-button', "press the watch's buttons")
    .addArgument(new Argument('<action>', 'push holds them until release').choices(['click', 'push', 'release']))
    .addArgument(new Argument('[buttons...]', 'pressed together').choices(['back', 'up', 'select', 'down']))
    .option('-d, --duration <ms>', 'how long a click lasts', milliseconds, 100)
    .option('-n, --repeat <count>', 'how many clicks', integer(1, 10_000), 1)
    .option('-i, --interval <ms>', 'the pause between clicks', milliseconds, 200)
    .action(async (action, buttons, flags) => (await sensors()).button(action, buttons, flags));
  emulatorCommand(program, 'emu-accel', 'move the watch')
    .argument('<motion>', 'tilt-left, tilt-right, tilt-forward, tilt-back, gravity+x to gravity-z, none, or custom')
    .argument('[file]', 'for custom: up to 255 lines of x, y, z in thousandths of g')
    .action(async (motion, file, flags) => (await sensors()).accelerate(motion, file, flags));
  emulatorCommand(program, 'emu-tap', 'tap the watch')
    .addOption(choice('--direction <axis>', 'which way', ['x+', 'x-', 'y+', 'y-', 'z+', 'z-']).default('x+'))
    .action(async (flags) => (await sensors()).tap(flags));
  emulatorCommand(program, 'emu-compass', 'set the compass')
    .option('--heading <degrees>', 'the heading', decimal(-360, 360), 0)
    .addOption(new Option('--uncalibrated', 'it has no valid data').conflicts(['calibrating', 'calibrated']))
    .addOption(new Option('--calibrating', 'it is being calibrated').conflicts('calibrated'))
    .option('--calibrated', 'it is calibrated (the default)')
    .action(async (flags) => (await sensors()).compass(flags));
}

function declareState(program: Command): void {
  emulatorCommand(program, 'emu-battery', "set the battery's charge")
    .option('--percent <number>', 'the charge', integer(0, 100), 80)
    .option('--charging', 'plug the charger in')
    .action(async (flags) =>
      (await sensors()).send(flags, { kind: 'battery', percent: flags.percent, charging: Boolean(flags.charging) }),
    );
  emulatorCommand(program, 'emu-bt-connection', 'connect the watch to its phone, or disconnect it')
    .addOption(choice('--connected <state>', 'whether it is connected', ['yes', 'no']).default('yes'))
    .action(async (flags) =>
      (await sensors()).send(flags, { kind: 'bluetooth', connected: flags.connected === 'yes' }),
    );
  emulatorCommand(program, 'emu-time-format', 'choose the 12-hour or 24-hour clock')
    .addOption(choice('--format <format>', 'the clock', ['12h', '24h']).makeOptionMandatory())
    .action(async (flags) => (await sensors()).send(flags, { kind: 'timeFormat', is24Hour: flags.format === '24h' }));
  emulatorCommand(program, 'emu-set-time', 'set the clock, which then runs on until the emulator stops')
    .argument('<time>', 'HH:MM[:SS], YYYY-MM-DD, both, Unix seconds, or "now"')
    .option('--utc', "take the time as UTC, and make that the watch's zone")
    .action(async (time, flags) => (await timeAndPlace()).setClock(time, flags));
  emulatorCommand(program, 'emu-location', "set the phone's position, for navigator.geolocation")
    .argument('<latitude>', 'degrees north', decimal(-90, 90))
    .argument('<longitude>', 'degrees east', decimal(-180, 180))
    .action(async (latitude, longitude, flags) => (await timeAndPlace()).setLocation(latitude, longitude, flags));
  emulatorCommand(program, 'emu-set-timeline-quick-view', 'show or hide the quick view over the watchface')
    .addArgument(new Argument('<state>', 'whether it shows').choices(['on', 'off']))
    .action(async (state, flags) => (await sensors()).send(flags, { kind: 'quickView', shown: state === 'on' }));
  emulatorCommand(program, 'emu-set-content-size', "set the user's preferred text size")
    .addArgument(new Argument('<size>', 'the size').choices(['small', 'medium', 'large', 'x-large']))
    .action(async (size, flags) => (await sensors()).contentSize(size, flags));
}

function declareHealth(program: Command): void {
  const qualities = ['off-wrist', 'worst', 'poor', 'acceptable', 'good', 'excellent'];
  emulatorCommand(program, 'emu-steps', "set today's steps")
    .argument('<count>', 'steps', amount)
    .action(async (steps, flags) => (await sensors()).health(flags, { steps }));
  emulatorCommand(program, 'emu-distance', "set today's distance")
    .argument('<metres>', 'metres walked', amount)
    .action(async (distanceMeters, flags) => (await sensors()).health(flags, { distanceMeters }));
  emulatorCommand(program, 'emu-active-time', "set today's active time")
    .argument('<minutes>', 'minutes', minutes)
    .action(async (active, flags) => (await sensors()).health(flags, { activeSeconds: active * 60 }));
  emulatorCommand(program, 'emu-calories', "set today's calories")
    .argument('<active>', 'kilocalories burnt in activity', amount)
    .option('--resting <count>', 'kilocalories burnt at rest', amount)
    .action(async (activeCalories, flags) =>
      (await sensors()).health(flags, { activeCalories, restingCalories: flags.resting }),
    );
  emulatorCommand(program, 'emu-sleep', "set last night's sleep")
    .argument('<minutes>', 'minutes asleep', minutes)
    .option('--restful <minutes>', 'minutes of restful sleep', minutes)
    .action(async (total, flags) =>
      (await sensors()).health(flags, {
        sleepSeconds: total * 60,
        restfulSleepSeconds: flags.restful && flags.restful * 60,
      }),
    );
  emulatorCommand(program, 'emu-heart-rate', 'set the heart rate')
    .argument('<bpm>', 'beats a minute', integer(0, 255))
    .addOption(choice('--quality <quality>', "the reading's quality", qualities).default('excellent'))
    .action(async (bpm, flags) => (await sensors()).send(flags, { kind: 'heartRate', bpm, quality: flags.quality }));
}

export function declareSensorCommands(program: Command): void {
  declareMotion(program);
  declareState(program);
  declareHealth(program);
}
