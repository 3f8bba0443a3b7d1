import type { Command } from '../bot/command.ts';

/** /rate takes any chat message that is addressed to the bot, so it comes last. */
export const COMMANDS: readonly Command[] = [
  (await import('./help.ts')).help,
  (await import('./report.ts')).report,
  (await import('./play.ts')).play,
  (await import('./move.ts')).move,
  (await import('./page.ts')).page,
  (await import('./challenge.ts')).challenge,
  (await import('./puzzle.ts')).puzzle,
  (await import('./following.ts')).follow,
  (await import('./test.ts')).test,
  (await import('./profile.ts')).profile,
  (await import('./retry.ts')).retry,
  (await import('./leaderboard.ts')).leaderboard,
  (await import('./leaderboard.ts')).strike,
  (await import('./settings.ts')).settings,
  (await import('./forget.ts')).forget,
  (await import('./rate.ts')).rate,
];
