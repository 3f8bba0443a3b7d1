import type { Command } from '../bot/command.ts';
import { help } from './help.ts';
import { move } from './move.ts';
import { play } from './play.ts';
import { rate } from './rate.ts';
import { report } from './report.ts';
import { test } from './test.ts';

/** /rate takes any chat message that is addressed to the bot, so it comes last. */
export const COMMANDS: readonly Command[] = [help, report, play, move, test, rate];
