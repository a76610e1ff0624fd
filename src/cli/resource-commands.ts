import type { Command } from 'commander';

export function declareResourceCommands(_program: Command): void {}
