// A match between a member and the bot, as plain JSON. A function that changes one keeps any fields that it does not know.
import { randomBytes, randomInt } from 'node:crypto';
import type { Position } from 'tsshogi';
import { outcomeOf } from '../../kifu/ending.ts';
import { positionsOf } from '../../kifu/replay.ts';
import type { Language } from '../../locales/index.ts';
import { type Ending, type Game, opponentOf, type Side, START_SFEN, sideToMove } from '../../shogi/game.ts';
import { handicapSfen } from '../../shogi/handicaps.ts';
import { positionAfter } from '../../shogi/rules.ts';
import type { Vote } from '../opponents/council-votes.ts';
import { OPPONENTS } from '../opponents/index.ts';
import { legalMovesAt } from './choices.ts';
import { CLOCKS, type Terms } from './terms.ts';

/** As in professional games. */
export const MOVE_LIMIT = 500;

export interface PlayedMove {
  usi: string;
  seconds: number;
  /** The position after it, so that no turn has to replay the game. */
  sfen: string;
}

interface Notes {
  /** The council's, on the move that it has just played. */
  replyVote?: Vote;
  hintVote?: Vote;
  /** The member has asked the classic what it makes of the position. */
  isExplained?: boolean;
}

export interface Match {
  id: string;
  /** Fixes the opponent's replies. */
  seed: number;
  terms: Terms;
  /** Untrusted text. */
  memberName: string;
  /** ISO 8601. */
  startedAt: string;
  initialSfen: string;
  moves: PlayedMove[];
  /** The move suggested for this position, or `win` to declare. */
  hint: string | null;
  /** What goes with this position's board. */
  notes?: Notes;
  /** The member has had a hint or taken a move back. */
  isAssisted: boolean;
  outcome: { winner: Side | null; ending: Ending } | null;
}

export function newMatch(terms: Terms, memberName: string): Match {
  return {
    id: randomBytes(9).toString('base64url'),
    seed: randomInt(2 ** 31),
    terms,
    memberName,
    startedAt: new Date().toISOString(),
    initialSfen: handicapSfen(terms.handicap) ?? START_SFEN,
    moves: [],
    hint: null,
    isAssisted: false,
    outcome: null,
  };
}

export const sfenOf = ({ initialSfen, moves }: Match, plies = moves.length): string =>
  moves[plies - 1]?.sfen ?? initialSfen;

export const positionOf = (match: Match, plies?: number): Position =>
  positionAfter({ initialSfen: sfenOf(match, plies), moves: [] });

/** Whether the move after `plies` moves is the member's. */
export const isMembersPly = (match: Match, plies = match.moves.length): boolean =>
  sideToMove(match.initialSfen, plies) === match.terms.side;

export const owesReply = (match: Match): boolean => !match.outcome && !isMembersPly(match);

const membersMoves = (match: Match): PlayedMove[] => match.moves.filter((_, plies) => isMembersPly(match, plies));

export const hasMemberMoved = (match: Match): boolean => membersMoves(match).length > 0;

/** The member's time as this turn began: what is left of the main time, and the byoyomi. Null without a clock. */
export function timeLeft(match: Match): { main: number; byoyomi: number } | null {
  const { control } = CLOCKS[match.terms.clock];
  if (!control) return null;
  const used = membersMoves(match).reduce((sum, { seconds }) => sum + seconds, 0);
  return { main: Math.max(0, control.mainSeconds - used), byoyomi: control.byoyomiSeconds };
}

/** The most that the member may spend on this move. The clock starts with their first. */
export function secondsAllowed(match: Match): number {
  const left = timeLeft(match);
  return left && hasMemberMoved(match) ? left.main + left.byoyomi : Infinity;
}

export const endMatch = <M extends Match>(match: M, ending: Ending, winner: Side | null): M => ({
  ...match,
  hint: null,
  notes: undefined,
  outcome: { winner, ending },
});

export const loseMatch = <M extends Match>(match: M, ending: 'resignation' | 'time'): M =>
  endMatch(match, ending, opponentOf(match.terms.side));

export const abandonMatch = <M extends Match>(match: M): M => endMatch(match, 'interrupted', null);

/** Plays a legal move for whoever is to move, and ends the match if the rules do. */
export function playMove<M extends Match>(match: M, usi: string, seconds: number): M {
  const position = positionAfter({ initialSfen: sfenOf(match), moves: [usi] });
  const { sfen } = position;
  const next = { ...match, hint: null, notes: undefined, moves: [...match.moves, { usi, seconds, sfen }] };
  // Having no move loses even without a check, which a bare king can come to.
  if (legalMovesAt(sfen).length === 0) return endMatch(next, 'mate', opponentOf(position.color));
  // Replaying is slow, and only a position's fourth time can end the game.
  if (next.moves.filter((_, plies) => sfenOf(match, plies) === sfen).length >= 3) {
    const { ending, winner } = outcomeOf([], positionsOf(next));
    if (ending) return endMatch(next, ending, winner);
  }
  return next.moves.length >= MOVE_LIMIT ? endMatch(next, 'move-limit', null) : next;
}

/** Back to before the member's last move. */
export function takeBack<M extends Match>(match: M): M {
  const plies = match.moves.findLastIndex((_, plies) => isMembersPly(match, plies));
  if (plies < 0) return match;
  return { ...match, moves: match.moves.slice(0, plies), hint: null, notes: undefined, isAssisted: true };
}

export function gameOf(match: Match, language: Language): Game {
  const { terms, initialSfen, startedAt, outcome } = match;
  const member = { name: match.memberName, ...(match.isAssisted && { isAssisted: true }) };
  const bot = { name: `Kiryoku · ${OPPONENTS[terms.opponent].name[language]}`, isEngine: true };
  const timeControl = CLOCKS[terms.clock].control;
  return {
    initialSfen,
    moves: match.moves.map(({ usi, seconds }) => ({ usi, seconds })),
    black: terms.side === 'black' ? member : bot,
    white: terms.side === 'white' ? member : bot,
    winner: outcome?.winner ?? null,
    ending: outcome?.ending ?? null,
    ...(timeControl && { timeControl }),
    startedAt,
    site: 'Kiryoku',
  };
}
