// Scripts rely on these shapes, which docs/floodgate.md describes. A field may be added, but never changed or taken away.

import { paperRatings } from '../analysis/floodgate/lines.ts';
import { type Counts, judgeGame, PAWN_CP, rateOf, type Variant } from '../analysis/floodgate/rates.ts';
import { type Game, SIDES } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import type { Survey } from './floodgate-survey.ts';
import { refusalJson } from './json.ts';

function ratesJson(judge: string | null, counts: Counts) {
  const variantJson = (variant: Variant, unit: number) => ({
    moves: counts[variant].moves,
    bad: counts[variant].bad / unit,
    good: counts[variant].good / unit,
    badRate: rateOf(counts, variant, 'bad'),
    goodRate: rateOf(counts, variant, 'good'),
  });
  return {
    plain: variantJson('plain', 1),
    weighted: variantJson('weighted', PAWN_CP),
    paperRatings: paperRatings(judge, counts),
  };
}

/** One game's rates, or null without evaluations. A side is null if its opponent wrote none. */
export function floodgateJson(game: Game) {
  const judged = judgeGame(game);
  const [black, white] = SIDES.map((side) => {
    const own = judged.find((each) => each.side === side);
    return own ? { judge: own.judge, ...ratesJson(own.judge, own.counts) } : null;
  });
  return judged.length > 0 ? { black, white } : null;
}

export const surveyJson = ({ files, failures, tables }: Survey, language: Language) => ({
  files,
  errors: failures.map(({ path, refusal }) => refusalJson(path, refusal, language)),
  judges: tables.map(({ judge, rows, fits }) => ({
    judge,
    rows: rows.map(({ name, games, rating, counts }) => ({ name, games, rating, ...ratesJson(judge, counts) })),
    fits,
  })),
});
