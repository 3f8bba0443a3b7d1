import type { PooledSide } from '../analysis/pooled.ts';
import { type Report, worstMoves } from '../analysis/report.ts';
import { type Game, SIDES, type Side } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { describeFloodgate } from '../report/floodgate.ts';
import { describeMistake, MISTAKES_SHOWN } from '../report/mistake.ts';
import { describeEngine, sideName, tidyName } from '../report/names.ts';
import { describeResult } from '../report/result.ts';
import { describeSide, describeStrength } from '../report/side.ts';
import type { View } from '../report/view.ts';

const indent = (line: string) => `  ${line}`;

/** Such as "Black: Sample (3 dan, 1500)". */
export function playerLine(game: Game, side: Side, language: Language): string {
  const { name, rank, rating } = game[side];
  const strength = [rank, rating].filter((detail) => detail !== undefined).join(', ');
  const player = [tidyName(name), strength && `(${strength})`].filter(Boolean).join(' ');
  return [sideName(game, side, language), player].filter(Boolean).join(TEXT.punctuation.colon[language]);
}

export function reportLines(report: Report, view: View): string[] {
  const { language } = view;
  const sides = SIDES.flatMap((side) => [
    '',
    playerLine(report.game, side, language),
    ...describeSide(report[side], language).map(indent),
  ]);
  const mistakes = worstMoves(report)
    .slice(0, MISTAKES_SHOWN)
    .flatMap((move) => {
      const { title, reason, refutation, betterLine } = describeMistake(report, move, view);
      return ['', title, ...[reason, refutation, betterLine].filter((line) => line !== null).map(indent)];
    });
  const clean = ['', TEXT.terminal.flawless[language]];
  const floodgate = describeFloodgate(report.game, language);
  return [
    describeResult(report.game, language),
    ...sides,
    ...(floodgate.length > 0 ? ['', ...floodgate] : []),
    ...(mistakes.length > 0 ? mistakes : clean),
    '',
    describeEngine(report, language),
  ];
}

export function pooledLines(side: PooledSide, language: Language): string[] {
  const heading = TEXT.terminal.pooledHeading(side.name, side.games);
  return [heading[language], ...describeStrength(side, language).map(indent)];
}
