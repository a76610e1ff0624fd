import { ping as pingWatch } from '../services/ping.js';
import { getWatchModel } from '../services/watch-info.js';
import { print, printable, printJson, printNote } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';

export function ping(flags: ConnectionFlags): Promise<void> {
  return withWatch(flags, async ({ connection, watch }) => {
    const milliseconds = await pingWatch(connection);
    print('Pong!');
    // The built-in watch shows no dialog, so Back would close the app.
    if (!watch.firmware.endsWith('-builtin')) printNote('The watch shows "Ping", over any app, until Back is pressed.');
    if (flags.verbose) printNote(`The round trip took ${Math.round(milliseconds)} ms.`);
  });
}

export function info(flags: ConnectionFlags & { json?: boolean }): Promise<void> {
  return withWatch(flags, async ({ connection, watch }) => {
    const { platform, hardwareId, firmware, inRecovery, board, serial, bluetoothAddress, language } = watch;
    const model = (await getWatchModel(connection))?.name ?? platform?.watches ?? null;
    const display = platform && {
      width: platform.width,
      height: platform.height,
      color: platform.color,
      round: platform.round,
    };
    if (flags.json) {
      const identity = { model, platform: platform?.name ?? null, hardwareId, display: display ?? null };
      printJson({ ...identity, firmware, inRecovery, board, serial, bluetoothAddress, language });
      return;
    }
    const traits = display && [display.color ? 'colour' : 'black and white', ...(display.round ? ['round'] : [])];
    const rows = {
      Model: model ?? 'unknown',
      Platform: `${platform?.name ?? 'unknown'} (hardware ${hardwareId})`,
      Display: traits && `${display.width}x${display.height}, ${traits.join(', ')}`,
      Firmware: inRecovery ? `${firmware} (recovery mode)` : firmware,
      Serial: serial,
      Language: language,
    };
    for (const [name, value] of Object.entries(rows)) if (value) print(`${`${name}:`.padEnd(10)}${printable(value)}`);
  });
}
