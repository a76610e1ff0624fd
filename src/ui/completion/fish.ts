import { everyCommand, type Flag, nameOf, type Outline, type Values } from './outline.js';

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function offer(values: Values): string[] {
  if (values === 'files') return ['-F'];
  return values === 'text' ? [] : ['-a', quoted(values.join(' '))];
}

function flagRule({ names, about, values }: Flag): string[] {
  const spellings = names.flatMap((name) => (name.startsWith('--') ? ['-l', name.slice(2)] : ['-s', name.slice(1)]));
  const value = values ? [values === 'files' ? '-r' : '-x', ...offer(values)] : [];
  return [...spellings, ...value, '-d', quoted(about)];
}

function rules(command: Outline): string[] {
  const condition = quoted(['__pebble_is_at pebble', ...command.path].join(' '));
  return [
    ...command.subcommands.map((child) => ['-a', nameOf(child), '-d', quoted(child.about)]),
    ...command.arguments.map(({ values }) => offer(values)).filter((words) => words.length > 0),
    ...command.flags.map(flagRule),
  ].map((words) => `complete -c pebble -n ${condition} ${words.join(' ')}`);
}

export function fishCompletion(program: Outline): string {
  const commands = everyCommand(program);
  const paths = commands.slice(1).map(({ path }) => quoted(['pebble', ...path].join(' ')));
  return `function __pebble_is_at
  set -l at pebble
  for word in (commandline -opc)[2..-1]
    contains -- "$at $word" ${paths.join(' ')}; and set at "$at $word"
  end
  test "$at" = "$argv"
end
complete -c pebble -f
${commands.flatMap(rules).join('\n')}`;
}
