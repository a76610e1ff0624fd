import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { UsageError } from '../errors.js';
import { findPlatform } from '../platforms.js';

/** What other tools call our commands. */
const OTHER_WORDS: Record<string, string> = {
  'new-project NAME': 'new create init',
  'install --emulator basalt --logs': 'run start launch emulator emu',
  'install --phone ADDRESS': 'deploy upload flash',
  build: 'compile make',
  dev: 'watch serve',
  kill: 'stop quit',
  'package install NAME': 'add',
  '--version': 'version -v -V',
};

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

function takesFlag(command: Command, flag: string): boolean {
  return command.options.some(({ long }) => long === flag);
}

/** A better guess than commander's, which goes by spelling alone. */
function guessFor(message: string, command: Command): string | undefined {
  const word = /^error: unknown (?:command|option) '([^'=]*)/.exec(message)?.[1];
  if (word === undefined) {
    if (!message.includes('too many arguments')) return undefined;
    if (command.registeredArguments.length > 0) return 'Put quotes around a name or text that has spaces.';
    const own = command.options.filter(({ long, helpGroupHeading }) => !helpGroupHeading && long !== '--verbose');
    return own.length > 0 ? `It takes only flags: ${own.map(({ flags }) => flags).join(', ')}.` : undefined;
  }
  if (takesFlag(command, `-${word}`)) return `Did you mean -${word}, with two dashes?`;
  if (command.parent) return undefined;
  const meant = Object.keys(OTHER_WORDS).find((ours) => OTHER_WORDS[ours]?.split(' ').includes(word));
  if (meant) return `Did you mean \`pebble ${meant}\`?`;
  const owner = command.commands.some((each) => takesFlag(each, word));
  return owner ? `Flags go after the command: pebble COMMAND ${word}` : undefined;
}

/** Ends each of commander's complaints about a command line with what to do. */
export function explainUsageErrors(command: Command): void {
  command.configureOutput({
    outputError(message, write) {
      const [complaint, spelling] = message.trimEnd().split(/\n\((Did you mean .*)\)$/);
      const help = `\`${fullName(command)} --help\``;
      const usage = command.commands.length
        ? `${help} lists the commands.`
        : `Usage: ${fullName(command)} ${command.usage()}. ${help} says more.`;
      write(`${complaint}\n  ${guessFor(message, command) ?? spelling ?? usage}\n`);
    },
  });
  for (const subcommand of command.commands) explainUsageErrors(subcommand);
}

/** A hook for commands whose first argument is no platform, though `pebble install basalt` reads as if it were. */
export function refuseBarePlatform(command: Command): void {
  const [word = ''] = command.args;
  if (!findPlatform(word) || existsSync(word)) return;
  const flag = takesFlag(command, '--emulator') ? '--emulator' : '--platform';
  throw new UsageError(`A platform is named with ${flag}.`, { hint: `Try: ${fullName(command)} ${flag} ${word}` });
}
