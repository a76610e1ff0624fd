import type { Command } from 'commander';

export function declarePackageCommands(_program: Command): void {}
