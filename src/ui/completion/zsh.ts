import { everyCommand, type Flag, nameOf, type Outline, quoted, type Values } from './outline.js';

function functionName({ path }: Outline): string {
  return ['_pebble', ...path].join('_');
}

function action(values: Values): string {
  if (values === 'files') return '_files';
  return values === 'text' ? ' ' : `(${values.join(' ')})`;
}

function flagSpecs({ names, about, values, isValueOptional }: Flag): string[] {
  const description = `[${about.replace(/[\\[\]$`]/g, '\\$&')}]`;
  const value = values ? `${isValueOptional ? '::' : ':'}value:${action(values)}` : '';
  return names.map((name) => `*${name}${values && name.startsWith('--') ? '=' : ''}${description}${value}`);
}

function argumentsCall(specs: string[], ...options: string[]): string {
  return `  ${['_arguments', ...options, ':', ...specs.map(quoted)].join(' ')}`;
}

function leafBody(command: Outline): string[] {
  const positionals = command.arguments.map(({ values, repeats }) => `${repeats ? '*' : ''}:value:${action(values)}`);
  return [argumentsCall([...command.flags.flatMap(flagSpecs), ...positionals])];
}

function groupBody(command: Outline): string[] {
  const described = command.subcommands.map((child) => quoted(`${nameOf(child)}:${child.about}`));
  const prefix = functionName(command);
  return [
    '  local curcontext=$curcontext state state_descr line',
    `  local -a subcommands=(${described.join(' ')})`,
    argumentsCall([...command.flags.flatMap(flagSpecs), '1: :->name', '*:: :->rest'], '-C'),
    '  case $state in',
    '    name) _describe command subcommands ;;',
    `    rest) (( $+functions[${prefix}_$line[1]] )) && ${prefix}_$line[1] ;;`,
    '  esac',
  ];
}

/** Works both when it is sourced and as a file named _pebble on $fpath. */
export function zshCompletion(program: Outline): string {
  const functions = everyCommand(program).flatMap((command) => [
    `${functionName(command)}() {`,
    ...(command.subcommands.length > 0 ? groupBody(command) : leafBody(command)),
    '}',
  ]);
  const start = 'if [[ $funcstack[1] == _pebble ]]; then _pebble "$@"; else compdef _pebble pebble; fi';
  return ['#compdef pebble', ...functions, start].join('\n');
}
