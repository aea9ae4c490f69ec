import type { Command } from 'commander';
import { defineRepeat } from '../../remote/new-run';

export function define(command: Command): void {
  defineRepeat(command, 'retry');
}
