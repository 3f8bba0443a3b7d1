// A match and the rating test in words, for Discord and the terminal. No text here contains a member's input.
import { sum } from 'simple-statistics';
import { poolSides } from '../../analysis/game/mean-loss.ts';
import { Board } from '../../engine/board.ts';
import { explain, FACTORS, featuresFor } from '../../engine/classic.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import {
  type BotMatch,
  gameOf,
  type Match,
  movesOf,
  positionOf,
  sfenOf,
  timeLeft,
  turnOf,
} from '../../play/match/match.ts';
import { ALL_CLOCKS, CLOCKS, isCorrespondence } from '../../play/match/terms.ts';
import type { Vote } from '../../play/opponents/council-votes.ts';
import { opponentFor } from '../../play/opponents/index.ts';
import { nextTerms, type RatingTest, TEST_GAMES, TEST_LENGTH } from '../../play/rating-test.ts';
import type { Side } from '../../shogi/game.ts';
import { HANDICAPS } from '../../shogi/handicaps.ts';
import { formatMove, type Notation, USUAL_NOTATION } from '../../shogi/notation.ts';
import { canDeclare, DECLARATION } from '../../shogi/rules.ts';
import { describeResult, sideName } from './game.ts';
import { describeStrength } from './report.ts';

const MOVES_SHOWN = 4;

/** `write` names a move in the position that was voted on. */
export function describeVote(vote: Vote, language: Language, write: (usi: string) => string): string {
  const { rule, voters, counts, absent } = vote;
  const votesOf = (some: Vote['counts']) => sum(some.map(({ votes }) => votes));
  const [total, others] = [votesOf(counts), votesOf(counts.slice(MOVES_SHOWN))];
  const shown = counts.slice(0, MOVES_SHOWN).map(({ usi, votes }) => ({ move: write(usi), votes }));
  const parts = [...shown, ...(others ? [{ move: TEXT.council.others[language], votes: others }] : [])];
  const tally = parts.map(({ move, votes }) => TEXT.council.votes(move, votes)[language]);
  const who = voters === 'members' ? TEXT.council.members(total) : TEXT.council.groups(total);
  return TEXT.council.vote(TEXT.council.rules[rule], who, tally, absent)[language];
}

/** A lead of less than half a pawn counts as level. */
const LEVEL = 50;

export const signed = (points: number): string => `${points > 0 ? '+' : points < 0 ? '−' : '±'}${Math.abs(points)}`;

let board: Board | undefined;

/** The classic evaluation of a position for the member, who plays `side`: a verdict, then the largest factor first. */
function describeFactors(sfen: string, side: Side, language: Language): string[] {
  board ??= new Board();
  const points = explain(featuresFor(board.set(sfen).wasm, side === 'black' ? 0 : 1));
  const parts = FACTORS.map((factor) => ({ name: TEXT.classic.factors[factor], points: Math.round(points[factor]) }));
  const total = sum(parts.map(({ points }) => points));
  const decisive = parts.reduce((most, part) => (total * part.points > total * most.points ? part : most));
  const colon = TEXT.punctuation.colon[language];
  return [
    (Math.abs(total) < LEVEL ? TEXT.classic.level : TEXT.classic.ahead(total > 0, decisive.name))[language],
    ...parts
      .sort((a, b) => Math.abs(b.points) - Math.abs(a.points))
      .map(({ name, points }) => `- ${name[language]}${colon}${signed(points)}`),
    TEXT.classic.total(signed(total))[language],
  ];
}

/** Highlights a move in a sentence. */
type Mark = (move: string) => string;

const unmarked: Mark = (move) => move;

/** A hosted match carries its member's notation. Any other is written as is usual in the language. */
export const notationOf = (match: Match & { notation?: Notation }, language: Language): Notation =>
  match.notation ?? USUAL_NOTATION[language];

/** A move from the position after `plies` moves. */
export const writeMove = (match: Match, usi: string, language: Language, plies = match.moves.length): string =>
  formatMove(positionOf(match, plies), usi, notationOf(match, language), match.moves[plies - 1]?.usi);

export function describeTerms(match: BotMatch, language: Language): string {
  const { side, opponent, handicap, clock, book } = match.terms;
  const parts: (Localized | false)[] = [
    TEXT.match.yourSide(sideName(gameOf(match, language), side, language)),
    TEXT.match.opponent(opponentFor(opponent).name),
    handicap !== 'none' && HANDICAPS[handicap].name,
    CLOCKS[clock].name,
    book && TEXT.match.book,
  ];
  return parts.flatMap((part) => (part ? part[language] : [])).join(TEXT.punctuation.dot[language]);
}

function voteLines(match: Match, vote: Vote | undefined, plies: number, language: Language, mark: Mark): string[] {
  return vote ? [describeVote(vote, language, (usi) => mark(writeMove(match, usi, language, plies)))] : [];
}

/** The last move of each side, the earlier first, and any vote on the later. */
export function describeMovesBy(
  match: Match,
  nameOf: (side: Side) => string,
  language: Language,
  mark: Mark,
): string[] {
  const first = Math.max(0, match.moves.length - 2);
  const moves = match.moves.slice(first).map(({ usi }, index) => {
    const plies = first + index;
    const move = mark(writeMove(match, usi, language, plies));
    return TEXT.match.lastMove(plies + 1, nameOf(turnOf(match, plies)), move)[language];
  });
  return [...moves, ...voteLines(match, match.notes?.replyVote, match.moves.length - 1, language, mark)];
}

export function describeLastMoves(match: BotMatch, language: Language, mark = unmarked): string[] {
  const nameOf = (side: Side) => (side === match.terms.side ? TEXT.match.you[language] : 'Kiryoku');
  return describeMovesBy(match, nameOf, language, mark);
}

export function describeTurn(match: Match, language: Language): string {
  const position = positionOf(match);
  if (position.checked) return TEXT.match.check[language];
  if (!canDeclare(position)) return TEXT.match.yourMove[language];
  return TEXT.match.mayDeclare[language];
}

/** A side's time, `seconds` into its turn. Null without a clock. */
export function describeClock(match: Match, seconds: number, language: Language, side = turnOf(match)): string | null {
  const left = timeLeft(match, side);
  if (!left) return null;
  if (movesOf(match, side).length === 0) return TEXT.match.clockNotStarted[language];
  if (isCorrespondence(match[side].clock)) return ALL_CLOCKS[match[side].clock].name[language];
  const main = Math.max(0, left.main - seconds);
  const byoyomi = Math.max(0, Math.min(left.byoyomi, left.main + left.byoyomi - seconds));
  if (main === 0) return TEXT.match.byoyomi(byoyomi)[language];
  const time = `${Math.floor(main / 60)}:${String(main % 60).padStart(2, '0')}`;
  if (byoyomi === 0) return TEXT.match.timeLeft(time)[language];
  return TEXT.match.timeLeftThenByoyomi(time, byoyomi)[language];
}

export function describeHelp(match: BotMatch, language: Language, mark = unmarked): string[] {
  const { hint, notes, isAssisted, movesBeforeHelp } = match;
  const rating = movesBeforeHelp ? TEXT.match.ratedUpTo(movesBeforeHelp.length) : TEXT.match.assisted;
  const move = hint && mark(hint === DECLARATION ? TEXT.match.declare[language] : writeMove(match, hint, language));
  return [
    ...(notes?.isExplained ? describeFactors(sfenOf(match), match.terms.side, language) : []),
    ...(move ? [TEXT.match.hint(move)[language]] : []),
    ...voteLines(match, notes?.hintVote, match.moves.length, language, mark),
    ...(isAssisted ? [rating[language]] : []),
  ];
}

export function describeOutcome(match: BotMatch, language: Language): string {
  const result = describeResult(gameOf(match, language), language);
  return match.outcome?.winner === match.terms.side ? TEXT.match.youWin(result)[language] : result;
}

/** A heading, a line for each game, and the counted moves so far or else the pooled result. */
export function describeTest(test: RatingTest, language: Language): [heading: string, ...lines: string[]] {
  const played = test.games.map(({ side }) => [side]);
  const pooled = poolSides('', played);
  const games = TEST_GAMES.map(({ side, book }, index) => {
    const positions = test.games[index]?.side.positions;
    const state = positions === undefined ? TEXT.test.toPlay : TEXT.report.countedMoves(positions);
    return TEXT.test.gameLine(index + 1, TEXT.sides[side], book, state)[language];
  });
  if (!nextTerms(test)) return [TEXT.test.result[language], ...games, '', ...describeStrength(pooled, language)];
  const heading = TEXT.test.progress(played.length, TEST_LENGTH)[language];
  return [heading, ...games, '', TEXT.test.countedSoFar(pooled.positions)[language]];
}
