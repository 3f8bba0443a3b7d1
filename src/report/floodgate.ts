import { PAPER_RANGE, paperRatings } from '../analysis/floodgate/lines.ts';
import {
  type Counts,
  FIRST_PLY,
  type JudgedSide,
  judgeGame,
  rateOf,
  VARIANTS,
  type Variant,
  VERDICTS,
  type Verdict,
} from '../analysis/floodgate/rates.ts';
import { type Game, opponentOf, SIDES } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { playerName, sideName } from './names.ts';
import { plural } from './text.ts';

export const NO_RATE = '—';

export const RATE_NAMES: Record<Variant, Record<Verdict, Localized>> = {
  plain: { bad: { en: 'Bad-move rate', ja: '悪手率' }, good: { en: 'Good-move rate', ja: '好手率' } },
  weighted: {
    bad: { en: 'Weighted bad rate', ja: '重み付き悪手率' },
    good: { en: 'Weighted good rate', ja: '重み付き好手率' },
  },
};

export const WEIGHTED_UNIT: Localized = { en: 'pawns a move', ja: '1手あたり・歩＝1' };

const METHOD: Localized = {
  en: `Judged from move ${FIRST_PLY} by the opponent's own evaluations`,
  ja: `${FIRST_PLY}手目以降の指し手を、対局相手の評価値と読み筋で判定`,
};

export const GROUPS_ONLY: Localized = {
  en: "The paper's ratings hold only for groups of many games",
  ja: '論文の換算式は、多数の対局を集計した場合にのみ有効です',
};

export function formatRate(counts: Counts, variant: Variant, verdict: Verdict): string {
  const rate = rateOf(counts, variant, verdict);
  if (rate === null) return NO_RATE;
  return variant === 'plain' ? `${(100 * rate).toFixed(1)}%` : rate.toFixed(2);
}

/** What a rate rests on, such as "12 of 40 moves". */
export function formatEvidence(counts: Counts, variant: Variant, verdict: Verdict, language: Language): string {
  const { moves, [verdict]: total } = counts[variant];
  const counted = plural(moves, 'move');
  if (variant === 'weighted') return { en: `over ${counted}`, ja: `対象${moves}手` }[language];
  return { en: `${total} of ${counted}`, ja: `${moves}手中${total}手` }[language];
}

export const paperRatingName = (verdict: Verdict): Localized => ({
  en: `Rating by ${verdict} moves`,
  ja: `${RATE_NAMES.plain[verdict].ja}からの換算レート`,
});

/** The formulas are steep lines, so a few moves take them far from the ratings that they were fitted on. */
export function formatPaperRating(rating: number, language: Language): string {
  const isOnScale = rating >= PAPER_RANGE.low && rating <= PAPER_RANGE.high;
  return isOnScale ? `${rating}` : { en: 'off the scale', ja: '範囲外' }[language];
}

const hasRates = ({ counts }: JudgedSide): boolean => counts.plain.moves > 0;

function describeJudged(game: Game, { side, judge, counts }: JudgedSide, language: Language): string[] {
  const figure = (name: Localized, value: string, note: string) =>
    ({ en: `  ${name.en}: ${value} (${note})`, ja: `  ${name.ja}：${value}（${note}）` })[language];
  const [own, other] = [side, opponentOf(side)].map((each) => playerName(game, each, language));
  const rates = VARIANTS.flatMap((variant) =>
    VERDICTS.map((verdict) => {
      const unit = variant === 'weighted' ? WEIGHTED_UNIT[language] + { en: ', ', ja: '、' }[language] : '';
      const evidence = formatEvidence(counts, variant, verdict, language);
      return figure(RATE_NAMES[variant][verdict], formatRate(counts, variant, verdict), unit + evidence);
    }),
  );
  const source = { en: `the paper's formula for ${judge}`, ja: `論文の ${judge} 用の式` }[language];
  const ratings = paperRatings(judge, counts).map(({ verdict, rating }) =>
    figure(paperRatingName(verdict), formatPaperRating(rating, language), source),
  );
  return [{ en: `${own}, judged by ${other}`, ja: `${own}（判定役：${other}）` }[language], ...rates, ...ratings];
}

const NO_EVALUATIONS: Localized = { en: 'its opponent wrote no evaluations', ja: '相手の評価値がありません' };
const NO_LINES: Localized = { en: 'no move had a usable line', ja: '読み筋の使える対象手がありません' };
const TWO_JUDGES: Localized = {
  en: 'The sides have different judges, so their rates do not compare',
  ja: '判定役が異なるため、両者の率は比較できません',
};

/** The small print under a game's rates: how they were found, why a side has none, and what they cannot tell. */
export function floodgateCaveats(game: Game, judged: readonly JudgedSide[], language: Language): string[] {
  const unjudged = SIDES.flatMap((side) => {
    const own = judged.find((each) => each.side === side);
    if (own && hasRates(own)) return [];
    const [name, { en, ja }] = [sideName(game, side, language), own ? NO_LINES : NO_EVALUATIONS];
    return [{ en: `${name} is not judged: ${en}`, ja: `${name}は判定できません（${ja}）` }];
  });
  const hasTwoJudges = new Set(judged.filter(hasRates).map(({ judge }) => judge)).size > 1;
  const hasRatings = judged.some(({ judge, counts }) => paperRatings(judge, counts).length > 0);
  const caveats = [METHOD, ...unjudged, ...(hasTwoJudges ? [TWO_JUDGES] : []), ...(hasRatings ? [GROUPS_ONLY] : [])];
  return caveats.map((line) => line[language]);
}

/** A game's rates as lines of plain text, which hold the players' names. There are none without evaluations. */
export function describeFloodgate(game: Game, language: Language): string[] {
  const judged = judgeGame(game);
  if (judged.length === 0) return [];
  const rates = judged.filter(hasRates).flatMap((side) => describeJudged(game, side, language));
  return [...rates, ...floodgateCaveats(game, judged, language)];
}
