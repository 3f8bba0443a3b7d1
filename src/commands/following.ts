import type { Command } from '../bot/command.ts';

export const FOLLOWING_COMMANDS: Command[] = [];
