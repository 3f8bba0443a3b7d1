// Trying a position again, in words. Nothing gives the answer away until it is found or asked for.
import type { Puzzle } from '../analysis/played-game.ts';
import type { Verdict } from '../analysis/retry.ts';
import { formatLine, formatMove } from '../kifu/notation.ts';
import type { Language, Localized } from '../language.ts';
import { localize, TEXT } from '../language.ts';
import { positionAfter } from '../usi/rules.ts';
import { describeReason } from './mistake.ts';
import type { Reader } from './view.ts';

const ANSWER_PLIES = 5;

const positionOf = ({ sfen }: Puzzle, moves: string[] = []) => positionAfter({ initialSfen: sfen, moves });

export const writeTry = (puzzle: Puzzle, usi: string, { notation }: Reader): string =>
  formatMove(positionOf(puzzle), usi, notation, puzzle.previous);

export function describeTask({ ply, loss, reason, line }: Puzzle, language: Language): string {
  const points = Math.round(loss);
  const task = reason?.kind === 'missed-mate' ? TEXT.retry.findMate(line.length) : TEXT.retry.findBetter;
  return TEXT.retry.task(ply, points, task)[language];
}

export function describeAnswer(puzzle: Puzzle, reader: Reader): string[] {
  const line = formatLine(positionOf(puzzle), puzzle.line, reader.notation, puzzle.previous);
  const played = writeTry(puzzle, puzzle.played, reader);
  const why = puzzle.reason ? describeReason(puzzle.reason) : localize(() => '');
  return [TEXT.retry.bestLine(line), TEXT.retry.inTheGame(played, why)].map((text) => text[reader.language].trim());
}

export function describeVerdict(puzzle: Puzzle, usi: string, verdict: Verdict, reader: Reader): string[] {
  const move = writeTry(puzzle, usi, reader);
  const words = (...lines: Localized[]) => lines.map((line) => line[reader.language].trim());
  switch (verdict.kind) {
    case 'best':
      return words(TEXT.retry.best(move));
    case 'good':
      return words(TEXT.retry.good(move));
    case 'repeated':
      return words(TEXT.retry.repeated(move));
    case 'poor': {
      const { reason, refutation } = verdict;
      const [loss, before] = [Math.round(verdict.loss), Math.round(puzzle.loss)];
      const why = reason ? describeReason(reason) : localize(() => '');
      const answer = formatLine(positionOf(puzzle, [usi]), refutation.slice(0, ANSWER_PLIES), reader.notation, usi);
      return words(
        TEXT.retry.poor(move, loss, before, why),
        ...(answer ? [TEXT.mistake.refutation(move, answer)] : []),
      );
    }
  }
}
