import type { Argument, Command, Option } from 'commander';
import { PLATFORM_NAMES } from '../../platforms.js';

/** What can be typed for a value: one of some words, a file's path, or text that cannot be guessed. */
export type Values = readonly string[] | 'files' | 'text';

export interface Flag {
  /** With their hyphens. */
  names: string[];
  about: string;
  values?: Values;
  isValueOptional: boolean;
}

/** One command, in the terms that every shell's script needs. */
export interface Outline {
  /** The words after `pebble` that lead to it. */
  path: string[];
  about: string;
  flags: Flag[];
  subcommands: Outline[];
  /** For each positional argument. */
  arguments: { values: Values; repeats: boolean }[];
}

const NAMES_A_FILE = /file|path|pbw|elf|dir|folder|html|^in(put)?$|^out(put)?$/i;

/** A declaration without a list of choices is judged by what it calls its value. */
function valuesOf(declared: Option | Argument, placeholder: string): Values {
  if (declared.argChoices) return declared.argChoices;
  if ([declared.name(), placeholder].includes('platform')) return PLATFORM_NAMES;
  return NAMES_A_FILE.test(placeholder) ? 'files' : 'text';
}

function flagOf(option: Option): Flag {
  const placeholder = /[<[]([\w|-]*)/.exec(option.flags)?.[1];
  return {
    names: [option.short, option.long].filter((name) => name !== undefined),
    about: option.description,
    values: placeholder === undefined ? undefined : valuesOf(option, placeholder),
    isValueOptional: option.optional,
  };
}

export function outlineOf(command: Command, path: string[] = []): Outline {
  const help = command.createHelp();
  return {
    path,
    about: help.subcommandDescription(command).split('\n')[0] ?? '',
    flags: help.visibleOptions(command).map(flagOf),
    subcommands: help.visibleCommands(command).map((child) => outlineOf(child, [...path, child.name()])),
    arguments: command.registeredArguments.map((argument) => ({
      values: valuesOf(argument, argument.name()),
      repeats: argument.variadic,
    })),
  };
}

/** The command and all below it. */
export function everyCommand(outline: Outline): Outline[] {
  return [outline, ...outline.subcommands.flatMap(everyCommand)];
}

export function nameOf({ path }: Outline): string {
  return path.at(-1) ?? 'pebble';
}

/** Text as one word for bash or zsh. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
