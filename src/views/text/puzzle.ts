import type { Reason } from '../../analysis/game/report.ts';
import type { AttemptView, Try } from '../../club/puzzles/attempts.ts';
import { isMatePuzzle } from '../../club/puzzles/judge.ts';
import { isSamePuzzle } from '../../club/puzzles/progress.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';
import { DAY_MS } from '../../shared/time.ts';
import { sideToMove } from '../../shogi/game.ts';
import { formatLine, moveOf, type Reader } from '../../shogi/notation.ts';
import { positionAfter } from '../../shogi/rules.ts';
import type { Puzzle } from '../../store/collections/puzzle.ts';
import { describeAnswer, describeTask } from './profile.ts';
import { lessonOf, nameOfTactic, namesOf } from './reasons.ts';

const { puzzle: words, reasons } = TEXT;
/** The rest of a long mate is left out. */
const SHOWN_PLIES = 25;

/** The task, and for a mate what its length means. */
export function describePuzzle({ sfen, line, reason }: Puzzle, language: Language): string[] {
  const side = TEXT.sides[sideToMove(sfen, 0)];
  if (!isMatePuzzle({ reason })) return [words.pieceTask(side)[language]];
  return [words.mateTask(side, line.length)[language], words.mateRule((line.length + 1) / 2)[language]];
}

/** The report's words for the chance, told as taken and not as missed. */
function describePoint(reason: Reason): Localized {
  if (reason.kind === 'missed-mate') return words.points.mate(reason.plies);
  if (reason.kind !== 'missed-capture') throw new TypeError(`No puzzle has the reason ${reason.kind}`);
  const { piece, also = [], inReturn = [], motif } = reason;
  const goods = reasons.goods(namesOf([piece, ...also]), namesOf(inReturn));
  const tactic = nameOfTactic(reason);
  return tactic ? words.points.tactic(tactic, goods) : words.points[motif === 'hanging' ? motif : 'plain'](goods);
}

/** `moves` as they are written after `before`. */
export function writeMoves(
  { sfen, previous }: Puzzle,
  before: string[],
  moves: string[],
  { notation }: Reader,
): string {
  const position = positionAfter({ initialSfen: sfen, moves: before });
  return formatLine(position, moves.slice(0, SHOWN_PLIES), notation, before.at(-1) ?? previous);
}

function describeTry({ puzzle, attempt: { moves } }: AttemptView, { usi, judgement }: Try, reader: Reader): Localized {
  const write = (before: string[], line: string[]) => writeMoves(puzzle, before, line, reader);
  if (judgement.kind === 'undecided') return words.undecided[judgement.why](write(moves, [usi]));
  if (judgement.kind === 'wrong')
    return words.wrong[judgement.why](write(moves, [usi]), write([...moves, usi], judgement.refutation));
  return words.right(write(moves.slice(0, -2), [usi]), write(moves.slice(0, -1), moves.slice(-1)));
}

/** While it is open. The first line is the heading. */
export function describeQuestion(view: AttemptView & { tried?: Try }, reader: Reader, hasHint: boolean): string[] {
  const { puzzle, attempt, mistake, tried } = view;
  const { moves, rest } = attempt;
  const { language } = reader;
  const [task = '', ...rule] = mistake ? [describeTask(mistake.puzzle, reader)] : describePuzzle(puzzle, language);
  const lines = [task];
  if (tried) lines.push(describeTry(view, tried, reader)[language]);
  else if (moves.length === 0) lines.push(...rule);
  if (moves.length > 0 && tried?.judgement.kind !== 'right')
    lines.push(words.soFar(writeMoves(puzzle, [], moves, reader))[language]);
  if (moves.length > 0) lines.push(words[isMatePuzzle(puzzle) ? 'keepChecking' : 'keepGoing'][language]);
  if (hasHint) {
    const next = itemAt(rest, 0);
    const { pieceType } = moveOf(positionAfter({ initialSfen: puzzle.sfen, moves }), next);
    lines.push(TEXT.retry[next.includes('*') ? 'hintDrop' : 'hintPiece'](TEXT.pieces[pieceType])[language]);
  }
  return lines;
}

/** Whether the solver left the stored answer for another that is as good. */
export const isOwnWay = ({ puzzle, attempt }: Pick<AttemptView, 'puzzle' | 'attempt'>): boolean =>
  attempt.moves.some((usi, plies) => usi !== puzzle.line[plies]);

/** Once it has ended. The first line is the heading. */
export function describeEnding({ puzzle, attempt, mistake }: AttemptView, reader: Reader): string[] {
  const { moves, rest, ending, score } = attempt;
  const { language } = reader;
  const lines = [ending === 'given-up' ? words.givenUp : score === 0 ? words.solvedLate : words.solved];
  if (isOwnWay({ puzzle, attempt })) lines.push(words.yourLine(writeMoves(puzzle, [], [...moves, ...rest], reader)));
  if (mistake) return [...lines.map((line) => line[language]), ...describeAnswer(mistake.puzzle, reader)];
  lines.push(words.answer(writeMoves(puzzle, [], [...puzzle.line, ...puzzle.sequel], reader)));
  lines.push(describePoint(puzzle.reason));
  if (score !== 1) lines.push(lessonOf(puzzle.reason));
  return lines.map((line) => line[language]);
}

/** The small print: where it is from, the ratings, and when it returns. */
export function describeStanding({ attempt, progress, rating }: AttemptView, language: Language, now: number): string {
  const { date, isFirst, change, ending, puzzle: ref } = attempt;
  const source = words.sources[isFirst || ref.source === 'own' ? ref.source : 'again'];
  const signed = change === undefined ? '' : `${change < 0 ? '−' : '+'}${Math.abs(change)}`;
  const review = ending && progress.reviews.find((each) => isSamePuzzle(each, ref));
  const parts = [
    date ? words.daily(date) : source,
    rating && words.difficulty(Math.round(rating.rating)),
    rating && words.yourRating(Math.round(progress.rating.rating), signed),
    review && words.returns(Math.max(1, Math.round((review.dueAt - now) / DAY_MS))),
  ];
  return parts.flatMap((part) => (part ? part[language] : [])).join(TEXT.punctuation.dot[language]);
}
