import type { Command } from 'commander';

export function declareBuildCommands(_program: Command): void {}
