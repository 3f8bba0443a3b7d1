import type { Command } from '../bot/command.ts';

export const CHALLENGE_COMMANDS: Command[] = [];
