import { type Command, Option } from 'commander';
import { ENGINES } from '../config/choices.js';
import { PLATFORM_NAMES } from '../platforms.js';
import { decimal } from './parsers.js';

const WAYS = ['phone', 'cloudpebble', 'adb', 'serial', 'qemu', 'emulator'];

function way(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(WAYS.filter((name) => name !== option.name()));
}

/** The flags that say how to reach a watch. commands/connect.ts reads them. */
export function addConnectionFlags(command: Command): Command {
  const options = [
    way('--phone [address]', 'a phone at HOST[:PORT]; with no address, the phone behind the proxy'),
    way('--cloudpebble', 'the phone behind the proxy; needs `pebble login`'),
    way('--adb [serial]', 'an Android phone on USB'),
    way('--serial <path>', "a watch's Bluetooth serial port"),
    way('--qemu [address]', 'a QEMU that is already running, at HOST[:PORT] (default: localhost:12344)'),
    way('--emulator <platform>', 'start or reuse the emulator of this platform'),
    new Option('--engine <name>', 'with --emulator: what runs the watch').choices(ENGINES),
    new Option('--sdk <version>', "with --emulator: run this official SDK's firmware"),
    new Option('--vnc', "with --emulator: serve QEMU's screen over VNC"),
    new Option('--pypkjs', 'with --qemu: put a phone that runs PebbleKit JS in between'),
    new Option('--platform <name>', 'with --pypkjs: accepted, though the watch is asked').choices(PLATFORM_NAMES),
    new Option('--proxy-url <url>', 'the proxy to use; a URL that ends in /tool means version 1'),
    new Option('--timeout <seconds>', 'the time limit of each step, in place of its own').argParser(
      decimal(0.1, 86400),
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup('Connection (default: the running emulator):'));
  return command;
}
