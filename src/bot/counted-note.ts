// The line over a report that says what the game did for the member's profile and the leaderboard.
import { MIN_MOVES } from '../analysis/strength/estimator.ts';
import { type Counted, MAX_GAMES } from '../club/counting.ts';
import { SIDES } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import type { StoredReport } from '../store/records.ts';
import type { Context } from './command.ts';

const notCounted = (reason: Localized): Localized => TEXT.counted.notCounted(reason);

const PROFILE: Record<Counted['profile'], Localized> = {
  added: TEXT.counted.added,
  again: TEXT.counted.again,
  corrected: TEXT.counted.corrected,
  engine: notCounted(TEXT.counted.engine),
  assisted: notCounted(TEXT.counted.assisted),
  short: notCounted(TEXT.counted.short(MIN_MOVES)),
  theirs: notCounted(TEXT.counted.theirs),
  copy: TEXT.counted.copy,
  'crowded-out': notCounted(TEXT.counted.crowdedOut(MAX_GAMES)),
};

const BOARD: Record<NonNullable<Counted['board']>, Localized | null> = {
  entered: TEXT.counted.entered,
  again: null,
  old: TEXT.counted.old,
  claimed: TEXT.counted.claimed,
  full: TEXT.counted.full,
  'matches-only': TEXT.counted.matchesOnly,
};

/** Null when there is nothing to say. */
export function describeCounted(
  { report, side }: StoredReport,
  counted: Counted | undefined,
  { language, member }: Context,
): string | null {
  if (counted) {
    const parts = [PROFILE[counted.profile], counted.board && BOARD[counted.board]];
    return parts.flatMap((part) => part?.[language] ?? []).join(TEXT.punctuation.sentenceGap[language]);
  }
  const couldCount = SIDES.some((each) => report[each].unrated !== 'engine' && report[each].moves >= MIN_MOVES);
  return !side && couldCount && member.siteNames.length === 0 ? TEXT.counted.noSide[language] : null;
}
