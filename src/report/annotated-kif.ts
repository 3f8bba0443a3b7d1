import type { Report } from '../analysis/report.ts';
import { SIDES } from '../kifu/game.ts';
import { writeKif } from '../kifu/write-kif.ts';
import type { Language } from '../language.ts';
import { describeMistake } from './mistake.ts';
import { describeEngine, sideName } from './names.ts';
import { describeSide } from './side.ts';
import { USUAL_NOTATION } from './view.ts';

/** The game with each side's figures at its start, and a comment and the better line at every labelled move. */
export function annotatedKif(report: Report, language: Language, notation = USUAL_NOTATION[language]): Buffer {
  const summary = SIDES.flatMap((side) => [
    `[${sideName(report.game, side, language)}]`,
    ...describeSide(report[side], language),
  ]);
  const notes = new Map<number, { comment: string; variation?: string[] }>();
  notes.set(0, { comment: [describeEngine(report, language), ...summary].join('\n') });

  for (const move of report.moves.filter(({ label }) => label !== null)) {
    const words = describeMistake(report, move, { language, notation });
    const comment = [words.title, words.reason, words.refutation, words.betterLine].filter(Boolean).join('\n');
    notes.set(move.ply, { comment, variation: move.explanation?.betterLine });
  }
  return writeKif(report.game, notes);
}
