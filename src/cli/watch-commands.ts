import type { Command } from 'commander';

export function declareWatchCommands(_program: Command): void {}
