import type { Command } from '../bot/command.ts';

export const PUZZLE_COMMANDS: Command[] = [];
