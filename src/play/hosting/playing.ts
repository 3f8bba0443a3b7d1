// A member's view of any match of theirs, and which of several they mean.
import type { Side } from '../../shogi/game.ts';
import { movesOf, turnOf } from '../match/match.ts';
import { type Action, checkAction, outOfDate } from '../match/turns.ts';
import { type ChallengeAction, checkChallengeAction, type Seat } from './challenge-match.ts';
import type { HostedMatch } from './hosted-match.ts';

export type Playing = HostedMatch | Seat;

export const isChallenge = (match: Playing): match is Seat => 'readers' in match;

export const sideOf = (match: Playing): Side => (isChallenge(match) ? match.side : match.terms.side);

export const hasMoved = (match: Playing): boolean => movesOf(match, sideOf(match)).length > 0;

export const isOwnTurn = (match: Playing): boolean => turnOf(match) === sideOf(match);

/** Refuses the actions that only a match between members has. */
export function botAction(action: ChallengeAction): Action {
  if (action.kind === 'abort' || action.kind === 'allow' || action.kind === 'refuse') throw outOfDate();
  return action;
}

/** Throws if the member may not do this now. */
export function checkAllowed(match: Playing, action: ChallengeAction): void {
  if (isChallenge(match)) checkChallengeAction(match, match.side, action);
  else checkAction(match, match.terms.side, botAction(action));
}

/** Those in the channel, or else all; and of these, the ones where it is the member's turn, if there are any. */
export function matchesMeant(all: Playing[], channelId: string | null): Playing[] {
  const narrowed = (matches: Playing[], test: (match: Playing) => boolean) =>
    matches.some(test) ? matches.filter(test) : matches;
  return narrowed(
    narrowed(all, (match) => match.channelId === channelId),
    isOwnTurn,
  );
}
