// Trying a position again, in words. Nothing gives the answer away until it is found or asked for.
import type { Puzzle } from '../analysis/played-game.ts';
import type { Verdict } from '../analysis/retry.ts';
import { formatLine, formatMove } from '../kifu/notation.ts';
import type { Language, Localized } from '../language.ts';
import { positionAfter } from '../usi/rules.ts';
import { describeReason } from './mistake.ts';
import type { Reader } from './view.ts';

const ANSWER_PLIES = 5;

const positionOf = ({ sfen }: Puzzle, moves: string[] = []) => positionAfter({ initialSfen: sfen, moves });

export const writeTry = (puzzle: Puzzle, usi: string, { notation }: Reader): string =>
  formatMove(positionOf(puzzle), usi, notation, puzzle.previous);

export function describeTask({ ply, loss, reason, line }: Puzzle, language: Language): string {
  const points = Math.round(loss);
  const task =
    reason?.kind === 'missed-mate'
      ? {
          en: `There is a mate in ${line.length}. Find its first move.`,
          ja: `${line.length}手詰めがあります。初手は？`,
        }
      : { en: 'Find a better one.', ja: 'もっと良い手を探してください。' };
  return {
    en: `Your move ${ply} lost ${points} points of win rate here. ${task.en}`,
    ja: `実戦の${ply}手目は、ここで勝率を${points}ポイント下げました。${task.ja}`,
  }[language];
}

export function describeAnswer(puzzle: Puzzle, reader: Reader): string[] {
  const line = formatLine(positionOf(puzzle), puzzle.line, reader.notation, puzzle.previous);
  const played = writeTry(puzzle, puzzle.played, reader);
  const why = puzzle.reason && describeReason(puzzle.reason);
  return {
    en: [`Best: ${line}`, `In the game: ${played}. ${why?.en ?? ''}`.trim()],
    ja: [`最善手順：${line}`, `実戦：${played}。${why?.ja ?? ''}`],
  }[reader.language];
}

export function describeVerdict(puzzle: Puzzle, usi: string, verdict: Verdict, reader: Reader): string[] {
  const move = writeTry(puzzle, usi, reader);
  const words = (...lines: Localized[]) => lines.map((line) => line[reader.language].trim());
  switch (verdict.kind) {
    case 'best':
      return words({ en: `Correct! ${move} is the best move.`, ja: `正解です！ ${move}が最善手です。` });
    case 'good':
      return words({
        en: `Well done! ${move} is about as good as the best move.`,
        ja: `正解です！ ${move}も最善手と同じくらい良い手です。`,
      });
    case 'repeated':
      return words({
        en: `${move} is what you played in the game. Try another.`,
        ja: `${move}は実戦と同じ手です。別の手を考えてみてください。`,
      });
    case 'poor': {
      const { reason, refutation } = verdict;
      const [loss, before] = [Math.round(verdict.loss), Math.round(puzzle.loss)];
      const why = reason && describeReason(reason);
      const answer = formatLine(positionOf(puzzle, [usi]), refutation.slice(0, ANSWER_PLIES), reader.notation, usi);
      return words(
        {
          en: `Not yet: ${move} loses ${loss} points of win rate, where your move in the game lost ${before}. ${why?.en ?? ''}`,
          ja: `残念！ ${move}は勝率を${loss}ポイント下げます（実戦は${before}ポイント）。${why?.ja ?? ''}`,
        },
        ...(answer ? [{ en: `After ${move}: ${answer}`, ja: `${move}には：${answer}` }] : []),
      );
    }
  }
}
