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
} from '../../analysis/floodgate/rates.ts';
import { PAPER_RANGE, paperRatings } from '../../analysis/floodgate/tally.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { type Game, opponentOf, SIDES } from '../../shogi/game.ts';
import { playerName, sideName } from './game.ts';

export const NO_RATE = '—';

export function formatRate(counts: Counts, variant: Variant, verdict: Verdict): string {
  const rate = rateOf(counts, variant, verdict);
  if (rate === null) return NO_RATE;
  return variant === 'plain' ? `${(100 * rate).toFixed(1)}%` : rate.toFixed(2);
}

/** What a rate rests on, such as "12 of 40 moves". */
export function formatEvidence(counts: Counts, variant: Variant, verdict: Verdict, language: Language): string {
  const { moves, [verdict]: total } = counts[variant];
  return (variant === 'weighted' ? TEXT.floodgate.overMoves(moves) : TEXT.floodgate.ofMoves(total, moves))[language];
}

export const paperRatingName = (verdict: Verdict): Localized => TEXT.floodgate.ratingBy[verdict];

/** The formulas are steep lines, so a few moves take them far from the ratings that they were fitted on. */
export function formatPaperRating(rating: number, language: Language): string {
  const isOnScale = rating >= PAPER_RANGE.low && rating <= PAPER_RANGE.high;
  return isOnScale ? `${rating}` : TEXT.floodgate.offScale[language];
}

const hasRates = ({ counts }: JudgedSide): boolean => counts.plain.moves > 0;

function describeJudged(game: Game, { side, judge, counts }: JudgedSide, language: Language): string[] {
  const figure = (name: Localized, value: string, note: string) => TEXT.floodgate.figure(name, value, note)[language];
  const [own, other] = [side, opponentOf(side)].map((each) => playerName(game, each, language));
  const rates = VARIANTS.flatMap((variant) =>
    VERDICTS.map((verdict) => {
      const unit =
        variant === 'weighted' ? TEXT.floodgate.weightedUnit[language] + TEXT.punctuation.comma[language] : '';
      const evidence = formatEvidence(counts, variant, verdict, language);
      return figure(TEXT.floodgate.rates[variant][verdict], formatRate(counts, variant, verdict), unit + evidence);
    }),
  );
  const source = TEXT.floodgate.formula(judge)[language];
  const ratings = paperRatings(judge, counts).map(({ verdict, rating }) =>
    figure(paperRatingName(verdict), formatPaperRating(rating, language), source),
  );
  return [TEXT.floodgate.judgedBy(own, other)[language], ...rates, ...ratings];
}

/** The small print under a game's rates: how they were found, why a side has none, and what they cannot tell. */
export function floodgateCaveats(game: Game, judged: readonly JudgedSide[], language: Language): string[] {
  const unjudged = SIDES.flatMap((side) => {
    const own = judged.find((each) => each.side === side);
    if (own && hasRates(own)) return [];
    const why = own ? TEXT.floodgate.noLines : TEXT.floodgate.opponentSilent;
    return [TEXT.floodgate.notJudged(sideName(game, side, language), why)];
  });
  const hasTwoJudges = new Set(judged.filter(hasRates).map(({ judge }) => judge)).size > 1;
  const hasRatings = judged.some(({ judge, counts }) => paperRatings(judge, counts).length > 0);
  const caveats = [
    TEXT.floodgate.method(FIRST_PLY),
    ...unjudged,
    ...(hasTwoJudges ? [TEXT.floodgate.twoJudges] : []),
    ...(hasRatings ? [TEXT.floodgate.groupsOnly] : []),
  ];
  return caveats.map((line) => line[language]);
}

/** A game's rates as lines of plain text, which hold the players' names. There are none without evaluations. */
export function describeFloodgate(game: Game, language: Language): string[] {
  const judged = judgeGame(game);
  if (judged.length === 0) return [];
  const rates = judged.filter(hasRates).flatMap((side) => describeJudged(game, side, language));
  return [...rates, ...floodgateCaveats(game, judged, language)];
}
