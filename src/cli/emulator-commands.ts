import type { Command } from 'commander';

export function declareEmulatorCommands(_program: Command): void {}
