// A match between two parties, as plain JSON. A function that changes one keeps any extra fields.
import { randomBytes, randomInt } from 'node:crypto';
import type { Position } from 'tsshogi';
import type { AssistedGame } from '../../analysis/game/analyse.ts';
import { MIN_MOVES } from '../../analysis/strength/evidence.ts';
import { outcomeOf } from '../../kifu/ending.ts';
import { positionsOf } from '../../kifu/replay.ts';
import type { Language } from '../../locales/index.ts';
import { type Ending, type GameMove, opponentOf, SIDES, type Side, START_SFEN, sideToMove } from '../../shogi/game.ts';
import { type HandicapId, handicapSfen } from '../../shogi/handicaps.ts';
import { positionAfter } from '../../shogi/rules.ts';
import type { Vote } from '../opponents/council-votes.ts';
import { type OpponentId, opponentFor } from '../opponents/index.ts';
import { legalMovesAt } from './choices.ts';
import { ALL_CLOCKS, type AnyClockId, type ClockId, isCorrespondence, type Terms } from './terms.ts';

/** As in professional games. */
export const MOVE_LIMIT = 500;

interface PlayedMove {
  usi: string;
  seconds: number;
  /** The position after it, so that no turn has to replay the game. */
  sfen: string;
}

/** A member's name is untrusted text, and they have no id in the terminal or once they have been forgotten. */
export type Party =
  | { kind: 'member'; clock: AnyClockId; name: string; memberId?: string }
  | { kind: 'engine'; clock: ClockId; opponent: OpponentId; book: boolean };

export interface Match extends Record<Side, Party> {
  id: string;
  /** Makes an engine's replies repeatable. */
  seed: number;
  /** ISO 8601. */
  startedAt: string;
  /** The member's Shogi Wars rank at the start, which the close opponent imitates. */
  memberRank?: number;
  initialSfen: string;
  moves: PlayedMove[];
  /** The move suggested for this position, or `win` to declare. */
  hint: string | null;
  /** Shown with this position: the council's votes on the last move and on the hint, and the classic's evaluation. */
  notes?: { replyVote?: Vote; hintVote?: Vote; isExplained?: boolean };
  /** There has been a hint or a take-back. */
  isAssisted: boolean;
  /** The moves at the first help, if they were enough to rate. A take-back does not shorten them. */
  movesBeforeHelp?: GameMove[];
  outcome: { winner: Side | null; ending: Ending } | null;
}

/** A member's match against an engine, with the choices from which its parties were made. */
export interface BotMatch extends Match {
  terms: Terms;
  memberName: string;
}

export const matchBetween = (parties: Record<Side, Party>, handicap: HandicapId): Match => ({
  id: randomBytes(9).toString('base64url'),
  seed: randomInt(2 ** 31),
  ...parties,
  startedAt: new Date().toISOString(),
  initialSfen: handicapSfen(handicap) ?? START_SFEN,
  moves: [],
  hint: null,
  isAssisted: false,
  outcome: null,
});

export function partiesOf({ side, clock, opponent, book }: Terms, name: string, memberId?: string) {
  const member: Party = { kind: 'member', clock, name, memberId };
  const engine: Party = { kind: 'engine', clock: 'none', opponent, book };
  return side === 'black' ? { black: member, white: engine } : { black: engine, white: member };
}

export function newMatch(terms: Terms, memberName: string, memberId?: string): BotMatch {
  return { ...matchBetween(partiesOf(terms, memberName, memberId), terms.handicap), terms, memberName };
}

export const sfenOf = ({ initialSfen, moves }: Match, plies = moves.length): string =>
  moves[plies - 1]?.sfen ?? initialSfen;

export const positionOf = (match: Match, plies?: number): Position =>
  positionAfter({ initialSfen: sfenOf(match, plies), moves: [] });

/** The side to move after `plies` moves. */
export const turnOf = (match: Match, plies = match.moves.length): Side => sideToMove(match.initialSfen, plies);

export const owesReply = (match: Match): boolean => !match.outcome && match[turnOf(match)].kind === 'engine';

export const movesOf = (match: Match, side: Side) => match.moves.filter((_, plies) => turnOf(match, plies) === side);

export const hasMemberMoved = (match: BotMatch): boolean => movesOf(match, match.terms.side).length > 0;

/** Whether the match gets a report. Taking back every move does not avoid one. */
export const isReportable = (match: BotMatch): boolean => hasMemberMoved(match) || match.movesBeforeHelp !== undefined;

/** A side's main time and byoyomi at the start of its turn. Null without a clock. */
export function timeLeft(match: Match, side: Side): { main: number; byoyomi: number } | null {
  const { control } = ALL_CLOCKS[match[side].clock];
  if (!control) return null;
  const used = movesOf(match, side).reduce((sum, { seconds }) => sum + seconds, 0);
  return { main: Math.max(0, control.mainSeconds - used), byoyomi: control.byoyomiSeconds };
}

/** The most that a side may spend on its next move. Its clock starts after its first move. */
export function secondsAllowed(match: Match, side = turnOf(match)): number {
  const left = timeLeft(match, side);
  return left && movesOf(match, side).length > 0 ? left.main + left.byoyomi : Infinity;
}

export const endMatch = <M extends Match>(match: M, ending: Ending, winner: Side | null): M => ({
  ...match,
  hint: null,
  notes: undefined,
  outcome: { winner, ending },
});

export const loseOnTime = <M extends Match>(match: M): M => endMatch(match, 'time', opponentOf(turnOf(match)));

export const abandonMatch = <M extends Match>(match: M): M => endMatch(match, 'interrupted', null);

/** Plays a legal move for whoever is to move, and ends the match if the rules do. */
export function playMove<M extends Match>(match: M, usi: string, seconds: number): M {
  const position = positionAfter({ initialSfen: sfenOf(match), moves: [usi] });
  const { sfen } = position;
  const next = { ...match, hint: null, notes: undefined, moves: [...match.moves, { usi, seconds, sfen }] };
  // A side with no legal move loses even if it is not in check.
  if (legalMovesAt(sfen).length === 0) return endMatch(next, 'mate', opponentOf(position.color));
  // Replaying the game is slow, so do it only when a position occurs for the fourth time.
  if (next.moves.filter((_, plies) => sfenOf(match, plies) === sfen).length >= 3) {
    const { ending, winner } = outcomeOf([], positionsOf(next));
    if (ending) return endMatch(next, ending, winner);
  }
  return next.moves.length >= MOVE_LIMIT ? endMatch(next, 'move-limit', null) : next;
}

const gameMovesOf = ({ moves }: Match): GameMove[] => moves.map(({ usi, seconds }) => ({ usi, seconds }));

export function markAssisted<M extends Match>(match: M, side: Side): M {
  const canBeRated = !match.isAssisted && movesOf(match, side).length >= MIN_MOVES;
  return { ...match, isAssisted: true, ...(canBeRated && { movesBeforeHelp: gameMovesOf(match) }) };
}

/** Undoes a side's last move, and any reply to it. */
export function takeBack<M extends Match>(match: M, side: Side): M {
  const plies = match.moves.findLastIndex((_, plies) => turnOf(match, plies) === side);
  if (plies < 0) return match;
  return { ...markAssisted(match, side), moves: match.moves.slice(0, plies), hint: null, notes: undefined };
}

export function gameOf(match: Match, language: Language): AssistedGame {
  const { initialSfen, startedAt, outcome, isAssisted, movesBeforeHelp: moves } = match;
  const beforeHelp = moves && {
    ...gameOf({ ...match, isAssisted: false, movesBeforeHelp: undefined }, language),
    moves,
  };
  const playerOf = (party: Party) =>
    party.kind === 'member'
      ? { name: party.name || null, ...(isAssisted && { isAssisted }) }
      : { name: `Kiryoku · ${opponentFor(party.opponent).name[language]}`, isEngine: true };
  // A record has room for only one time control, and none for days a move.
  const clocks = SIDES.map((side) => match[side].clock).filter((clock) => !isCorrespondence(clock));
  const timeControl = clocks.map((clock) => ALL_CLOCKS[clock].control).find(Boolean);
  return {
    initialSfen,
    moves: gameMovesOf(match),
    black: playerOf(match.black),
    white: playerOf(match.white),
    winner: outcome?.winner ?? null,
    ending: outcome?.ending ?? null,
    ...(timeControl && { timeControl }),
    startedAt,
    site: 'Kiryoku',
    ...(beforeHelp && { beforeHelp }),
  };
}

/** What a match's report is on. If every move was taken back, that is the game before the first help. */
export function reportedGameOf(match: BotMatch, language: Language): AssistedGame {
  const game = gameOf(match, language);
  return hasMemberMoved(match) ? game : (game.beforeHelp ?? game);
}
