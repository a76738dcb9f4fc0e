import type { Command } from 'commander';

export function addConfigOption(command: Command): Command {
  return command;
}
