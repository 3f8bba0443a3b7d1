// The line over a report that says what the game did for the member's profile and the leaderboard.
import { MIN_MOVES } from '../analysis/strength/estimator.ts';
import { type Counted, MAX_GAMES } from '../club/counting.ts';
import { SIDES } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import type { StoredReport } from '../store/records.ts';
import type { Context } from './command.ts';

const NO_SIDE: Localized = {
  en: 'Your game? Give /rate your `side`, or your site names to /settings me, and it counts for your /profile.',
  ja: 'ご自分の対局なら、/rate で「手番」を指定するか、/settings me で対局名を登録すると /profile に記録されます。',
};

const notCounted = ({ en, ja }: Localized): Localized => ({
  en: `Not counted: ${en}.`,
  ja: `${ja}、成績には記録しません。`,
});

const PROFILE: Record<Counted['profile'], Localized> = {
  added: { en: 'Added to your /profile.', ja: '/profile に記録しました。' },
  again: { en: 'This game is already in your /profile.', ja: 'この対局は /profile に記録済みです。' },
  corrected: { en: 'Your /profile now has this side of the game.', ja: '/profile のこの対局の手番を訂正しました。' },
  engine: notCounted({ en: 'a program played that side', ja: 'ソフトが指した側のため' }),
  assisted: notCounted({ en: 'there was a hint or a take-back', ja: 'ヒントか待ったを使ったため' }),
  short: notCounted({
    en: `a game needs ${MIN_MOVES} moves of your own`,
    ja: `自分の指し手が${MIN_MOVES}手未満のため`,
  }),
  theirs: notCounted({ en: 'your site name is on the other side', ja: '登録した対局名が相手側にあるため' }),
  copy: {
    en: 'A match against me counts when it ends, and not when it is posted.',
    ja: 'ボットとの対局は終局時に記録するため、投稿では数えません。',
  },
  'crowded-out': notCounted({
    en: `a profile holds your latest ${MAX_GAMES} games`,
    ja: `直近${MAX_GAMES}局より古いため`,
  }),
};

const BOARD: Record<NonNullable<Counted['board']>, Localized | null> = {
  entered: { en: "It counts for this week's /leaderboard.", ja: '今週の /leaderboard の対象です。' },
  again: null,
  old: {
    en: 'It is from before this week, so not on the leaderboard.',
    ja: '今週の対局ではないため、ランキングの対象外です。',
  },
  claimed: {
    en: 'On the leaderboard, it already counts for another member.',
    ja: 'ランキングでは、すでにほかのメンバーの対局として数えています。',
  },
  full: {
    en: 'The leaderboard has no room for more games this week.',
    ja: '今週のランキングに数える対局数の上限に達しています。',
  },
  'matches-only': {
    en: "This server's leaderboard counts only matches against me.",
    ja: 'このサーバーのランキングは、ボットとの対局だけが対象です。',
  },
};

/** Null when there is nothing to say. */
export function describeCounted(
  { report, side }: StoredReport,
  counted: Counted | undefined,
  { language, member }: Context,
): string | null {
  if (counted) {
    const parts = [PROFILE[counted.profile], counted.board && BOARD[counted.board]];
    return parts.flatMap((part) => part?.[language] ?? []).join({ en: ' ', ja: '' }[language]);
  }
  const couldCount = SIDES.some((each) => report[each].unrated !== 'engine' && report[each].moves >= MIN_MOVES);
  return !side && couldCount && member.siteNames.length === 0 ? NO_SIDE[language] : null;
}
