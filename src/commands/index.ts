import type { Command } from '../bot/command.ts';
import { forget } from './forget.ts';
import { help } from './help.ts';
import { leaderboard, strike } from './leaderboard.ts';
import { move } from './move.ts';
import { play } from './play.ts';
import { profile } from './profile.ts';
import { rate } from './rate.ts';
import { report } from './report.ts';
import { retry } from './retry.ts';
import { settings } from './settings.ts';
import { test } from './test.ts';

/** /rate takes any chat message that is addressed to the bot, so it comes last. */
export const COMMANDS: readonly Command[] = [
  help,
  report,
  play,
  move,
  test,
  profile,
  retry,
  leaderboard,
  strike,
  settings,
  forget,
  rate,
];
