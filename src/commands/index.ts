import type { Command } from '../bot/command.ts';
import { help } from './help.ts';
import { rate } from './rate.ts';
import { report } from './report.ts';

/** /rate takes any chat message that is addressed to the bot, so it comes last. */
export const COMMANDS: readonly Command[] = [help, report, rate];
