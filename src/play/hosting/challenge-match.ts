// A match between two members: what is stored of it, and what each of them may do.
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { opponentOf, SIDES, type Side } from '../../shogi/game.ts';
import type { HandicapId } from '../../shogi/handicaps.ts';
import type { Reader } from '../../shogi/notation.ts';
import {
  abandonMatch,
  endMatch,
  loseOnTime,
  movesOf,
  type Party,
  secondsAllowed,
  takeBack,
  turnOf,
} from '../match/match.ts';
import { type Action, applyAction, checkAction, outOfDate } from '../match/turns.ts';
import { type Hosted, revised } from './hosted-match.ts';

/** A new board stops the clock while it is posted, and takes away the menus that the opponent is using. */
const MAX_REPOSTS = 5;

export type Player = Extract<Party, { kind: 'member' }>;

/** How a player reads a board. In their first match, their first board offers the piece sets. */
export type SeatReader = Reader & { offersPieces?: boolean };

/** Its revision rises only when the position changes or the match ends, so that one player cannot outdate the other's menus. */
export interface ChallengeMatch extends Hosted {
  black: Player;
  white: Player;
  guildId: string;
  handicap: HandicapId;
  readers: Record<Side, SeatReader>;
  /** A request that was made in this position. */
  takeBack?: { side: Side; isRefused?: boolean };
  /** How often each player has had the board posted again in this position. */
  reposts?: Partial<Record<Side, number>>;
  /** Why it ended, where the ending does not say. `left`: a player was forgotten. */
  stoppedBy?: 'abort' | 'left' | 'expiry';
}

/** The match as one of its players sees it. It is never stored. */
export interface Seat extends ChallengeMatch, SeatReader {
  side: Side;
}

export const seatOf = (match: ChallengeMatch, side: Side): Seat => ({ ...match, ...match.readers[side], side });

export const sideOfMember = (match: ChallengeMatch, memberId: string): Side | undefined =>
  SIDES.find((side) => match[side].memberId === memberId);

export const memberIdsIn = (match: Pick<ChallengeMatch, Side>): string[] =>
  SIDES.flatMap((side) => match[side].memberId ?? []);

/** Until both have moved, a match can be aborted, and it ends with no report and no change of rating. */
export const hasBegun = ({ moves, movesBeforeHelp }: ChallengeMatch): boolean =>
  moves.length >= 2 || movesBeforeHelp !== undefined;

/** The side that is asked to allow a take-back. */
export const askedSide = ({ takeBack, outcome }: ChallengeMatch): Side | undefined =>
  takeBack && !takeBack.isRefused && !outcome ? opponentOf(takeBack.side) : undefined;

/** Here `take-back` only asks for one. */
export type ChallengeAction = Action | { kind: 'abort' } | { kind: 'allow' } | { kind: 'refuse' };

export const isHelp = (kind: ChallengeAction['kind']): boolean => ['hint', 'council', 'explain'].includes(kind);

/** Throws if the member who plays `side` may not do this now. */
export function checkChallengeAction(match: ChallengeMatch, side: Side, action: ChallengeAction): void {
  if (match.outcome) throw outOfDate();
  if (isHelp(action.kind)) throw new Refusal('no-help', TEXT.challenge.noHelp);
  switch (action.kind) {
    case 'board':
      if ((match.reposts?.[side] ?? 0) >= MAX_REPOSTS)
        throw new Refusal('too-many-boards', TEXT.challenge.tooManyBoards(MAX_REPOSTS));
      return;
    case 'abort':
      if (hasBegun(match)) throw new Refusal('cannot-abort', TEXT.challenge.cannotAbort);
      return;
    case 'take-back':
      if (movesOf(match, side).length === 0) throw new Refusal('nothing-to-take-back', TEXT.match.nothingToTakeBack);
      if (match.takeBack?.side === side) throw new Refusal('already-asked', TEXT.challenge.alreadyAsked);
      return;
    case 'allow':
    case 'refuse':
      if (!askedSide(match)) throw outOfDate();
      if (askedSide(match) !== side) throw new Refusal('not-asked', TEXT.challenge.notAsked);
      return;
    default:
      checkAction(match, side, action);
  }
}

const advanced = (match: ChallengeMatch): ChallengeMatch =>
  revised({ ...match, takeBack: undefined, reposts: undefined });

/** `seconds` is how long the side to move has spent on this turn. */
export function actInChallenge(
  match: ChallengeMatch,
  side: Side,
  action: ChallengeAction,
  seconds: number,
): ChallengeMatch {
  checkChallengeAction(match, side, action);
  if (seconds > secondsAllowed(match)) return advanced(loseOnTime(match));
  switch (action.kind) {
    case 'board':
      return { ...match, reposts: { ...match.reposts, [side]: (match.reposts?.[side] ?? 0) + 1 } };
    case 'take-back':
      return { ...match, takeBack: { side } };
    case 'refuse':
      return { ...match, takeBack: { side: opponentOf(side), isRefused: true } };
    case 'allow':
      return advanced(takeBack(match, opponentOf(side)));
    case 'abort':
      return advanced({ ...abandonMatch(match), stoppedBy: 'abort' });
    default:
      return advanced(applyAction(match, { ...action, side, seconds }));
  }
}

/** Whoever was to move forfeits, so that walking away does not avoid a loss. Nobody does if the board never reached them. */
export function expireChallenge(match: ChallengeMatch): ChallengeMatch {
  const isForfeit = hasBegun(match) && match.isShown;
  const ended = isForfeit ? endMatch(match, 'forfeit', opponentOf(turnOf(match))) : abandonMatch(match);
  return { ...ended, stoppedBy: 'expiry' };
}

/** Removes a player's id, name and settings. A match under way ends with no result. */
export function withoutPlayer(match: ChallengeMatch, side: Side): ChallengeMatch {
  const player: Player = { kind: 'member', clock: match[side].clock, name: '' };
  const rest = { ...match, [side]: player, readers: { ...match.readers, [side]: match.readers[opponentOf(side)] } };
  return match.outcome ? rest : advanced({ ...abandonMatch(rest), stoppedBy: 'left' });
}
