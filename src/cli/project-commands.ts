import type { Command } from 'commander';

export function declareProjectCommands(_program: Command): void {}
