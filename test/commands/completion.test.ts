import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { findProgram } from '../../src/system/find-program.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const BASH = `source ./script
while IFS= read -r line; do
  read -r -a COMP_WORDS <<<"$line"
  [[ $line == *' ' ]] && COMP_WORDS+=('')
  COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
  _pebble
  printf '%s\\n' "\${COMPREPLY[@]}" END
done <lines`;

const FISH = `source ./script
while read line; complete -C "$line" | string replace -r '\\t.*' ''; echo END; end <lines`;

// Zsh completes only at a terminal, so a second zsh is typed into, and notes each match that is added.
const ZSH_SETUP = `autoload -U compinit; compinit -u -D; source ./script
compadd() {
  local -a hits
  [[ \${@[1,(i)(-|--)]} == *-(O|A|D)\\ * ]] || { builtin compadd -O hits "$@"; print -rl -- $hits >>matches; }
  builtin compadd "$@"
}
finish() { print END >>matches; BUFFER='print DONE$((1+1))'; zle accept-line; }
zle -N finish; bindkey -e; bindkey '^T' finish; LISTMAX=1000; unsetopt auto_list`;
const ZSH = `zmodload zsh/zpty; zpty shell zsh -f -i
zpty -w shell 'source ./setup; print DONE$((1+1))'; zpty -r shell output '*DONE2*'
while IFS= read -r line; do zpty -w -n shell "$line"$'\\t\\C-T'; zpty -r shell output '*DONE2*'; done <lines
zpty -d shell; cat matches`;

const CASES = {
  'pebble new-pr': ['new-project'],
  'pebble sdk in': ['include-path', 'install'],
  'pebble new-project --w': ['--watchface', '--worker'],
  'pebble new-project --simple hello --ja': ['--javascript'],
  'pebble sdk list --server here --j': ['--json'],
  'pebble sdk include-path ch': ['chalk'],
  'pebble build --platform e': ['emery'],
  'pebble completion ': ['bash', 'fish', 'zsh'],
  'pebble sdk install --toolchain to': ['toolchain.tar.gz'],
  'pebble sdk install to': ['toolchain.tar.gz'],
  'pebble sdk activate to': [],
};

for (const [shell, driver] of Object.entries({ bash: BASH, zsh: ZSH, fish: FISH })) {
  const program = findProgram(shell);
  test(`${shell} completes commands, flags, choices and files`, { skip: !program && `no ${shell} here` }, async () => {
    const cwd = scratchFolder({
      script: (await pebble(['completion', shell])).stdout,
      lines: `${Object.keys(CASES).join('\n')}\n`,
      setup: ZSH_SETUP,
      'toolchain.tar.gz': '',
    });
    const env = { PATH: process.env.PATH, HOME: cwd, TERM: 'dumb' };
    const output = execFileSync(program, ['-c', driver], { cwd, env, encoding: 'utf8', timeout: 120_000 });
    const answers = output.split('END\n').map((text) => [...new Set(text.split('\n').filter(Boolean))].sort());
    assert.deepEqual(Object.fromEntries(Object.keys(CASES).map((line, index) => [line, answers[index]])), CASES);
  });
}
