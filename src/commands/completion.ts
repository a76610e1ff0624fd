import type { Command } from 'commander';
import { bashCompletion } from '../ui/completion/bash.js';
import { fishCompletion } from '../ui/completion/fish.js';
import { outlineOf } from '../ui/completion/outline.js';
import { zshCompletion } from '../ui/completion/zsh.js';
import { print } from '../ui/output.js';

const SCRIPTS = { bash: bashCompletion, zsh: zshCompletion, fish: fishCompletion };

export function completion(shell: keyof typeof SCRIPTS, program: Command): void {
  print(SCRIPTS[shell](outlineOf(program)));
}
