import { everyCommand, nameOf, type Outline, quoted, type Values } from './outline.js';

function offer(values: Values): string {
  if (values === 'files') return 'files=1';
  return values === 'text' ? ':' : `words=${quoted(values.join(' '))}`;
}

/** Bash sees all of a command's arguments as one list. */
function positionals({ subcommands, arguments: list }: Outline): string {
  const words = [...subcommands.map(nameOf), ...list.flatMap(({ values }) => (Array.isArray(values) ? values : []))];
  return `${offer(words)}${list.some(({ values }) => values === 'files') ? '; files=1' : ''}`;
}

/** Patterns for "command|previous word|current word". The first that matches wins. */
function cases(command: Outline): string[] {
  const at = ['pebble', ...command.path].join(' ');
  const afterFlags = command.flags.flatMap(({ names, values }) =>
    values ? [`${names.map((name) => `${quoted(`${at}|${name}|`)}*`).join('|')}) ${offer(values)} ;;`] : [],
  );
  return [
    `${quoted(`${at}|`)}*'|-'*) ${offer(command.flags.flatMap((flag) => flag.names))} ;;`,
    ...afterFlags,
    `${quoted(`${at}|`)}*) ${positionals(command)} ;;`,
  ];
}

/** Works in bash 3.2, which macOS has, and without the bash-completion package. */
export function bashCompletion(program: Outline): string {
  const commands = everyCommand(program);
  const paths = commands.slice(1).map(({ path }) => quoted(['pebble', ...path].join(' ')));
  return `_pebble() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} at=pebble word words= files=
  # Bash splits --flag=value into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$at $word" in
      ${paths.join('|')}) at="$at $word" ;;
    esac
  done
  case "$at|$previous|$current" in
    ${commands.flatMap(cases).join('\n    ')}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
  if [[ $files ]]; then
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$current")
    compopt -o filenames 2>/dev/null
  fi
  return 0
}
complete -F _pebble pebble`;
}
