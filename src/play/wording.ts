// A match in words, for Discord and the terminal alike. None of it quotes the member.
import { formatMove, type Notation } from '../kifu/notation.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { sideName } from '../report/names.ts';
import { describeResult } from '../report/result.ts';
import { USUAL_NOTATION } from '../report/view.ts';
import { canDeclare } from '../usi/rules.ts';
import { CLOCKS } from './clock.ts';
import type { Vote } from './council/votes.ts';
import { HANDICAPS } from './handicaps.ts';
import { gameOf, hasMemberMoved, isMembersPly, type Match, positionOf, sfenOf, timeLeft } from './match.ts';
import { OPPONENTS } from './opponents/catalogue.ts';
import { describeFactors, describeVote } from './reasoning.ts';

/** Sets a move off from the words around it. */
type Mark = (move: string) => string;

const unmarked: Mark = (move) => move;

/** A hosted match carries its member's notation. Any other is written as is usual in the language. */
export const notationOf = (match: Match & { notation?: Notation }, language: Language): Notation =>
  match.notation ?? USUAL_NOTATION[language];

/** A move from the position after `plies` moves. */
export const writeMove = (match: Match, usi: string, language: Language, plies = match.moves.length): string =>
  formatMove(positionOf(match, plies), usi, notationOf(match, language), match.moves[plies - 1]?.usi);

export function describeTerms(match: Match, language: Language): string {
  const { side, opponent, handicap, clock, book } = match.terms;
  const yours = sideName(gameOf(match, language), side, language);
  const { name } = OPPONENTS[opponent];
  const parts: (Localized | false)[] = [
    TEXT.match.yourSide(yours),
    TEXT.match.opponent(name),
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
export function describeLastMoves(match: Match, language: Language, mark = unmarked): string[] {
  const first = Math.max(0, match.moves.length - 2);
  const moves = match.moves.slice(first).map(({ usi }, index) => {
    const plies = first + index;
    const move = mark(writeMove(match, usi, language, plies));
    const who = isMembersPly(match, plies) ? TEXT.match.you[language] : 'Kiryoku';
    return TEXT.match.lastMove(plies + 1, who, move)[language];
  });
  return [...moves, ...voteLines(match, match.notes?.replyVote, match.moves.length - 1, language, mark)];
}

export function describeTurn(match: Match, language: Language): string {
  const position = positionOf(match);
  if (position.checked) return TEXT.match.check[language];
  if (!canDeclare(position)) return TEXT.match.yourMove[language];
  return TEXT.match.mayDeclare[language];
}

/** The member's time, `seconds` into their turn. Null without a clock. */
export function describeClock(match: Match, seconds: number, language: Language): string | null {
  const left = timeLeft(match);
  if (!left) return null;
  if (!hasMemberMoved(match)) {
    return TEXT.match.clockNotStarted[language];
  }
  const main = Math.max(0, left.main - seconds);
  const byoyomi = Math.max(0, Math.min(left.byoyomi, left.main + left.byoyomi - seconds));
  if (main === 0) return TEXT.match.byoyomi(byoyomi)[language];
  const time = `${Math.floor(main / 60)}:${String(main % 60).padStart(2, '0')}`;
  if (byoyomi === 0) return TEXT.match.timeLeft(time)[language];
  return TEXT.match.timeLeftThenByoyomi(time, byoyomi)[language];
}

export function describeHelp(match: Match, language: Language, mark = unmarked): string[] {
  const { hint, notes, isAssisted } = match;
  const declare = TEXT.match.declare[language];
  const move = hint && mark(hint === 'win' ? declare : writeMove(match, hint, language));
  return [
    ...(notes?.isExplained ? describeFactors(sfenOf(match), match.terms.side, language) : []),
    ...(move ? [TEXT.match.hint(move)[language]] : []),
    ...voteLines(match, notes?.hintVote, match.moves.length, language, mark),
    ...(isAssisted ? [TEXT.match.assisted[language]] : []),
  ];
}

export function describeOutcome(match: Match, language: Language): string {
  const { outcome, terms } = match;
  const result = describeResult(gameOf(match, language), language);
  if (outcome?.winner !== terms.side) return result;
  return TEXT.match.youWin(result)[language];
}
