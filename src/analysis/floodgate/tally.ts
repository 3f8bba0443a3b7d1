import { TEXT } from '../../language.ts';
import { Refusal } from '../../refusal.ts';
import { type Fit, fitLines, PAPER_RANGE } from './lines.ts';
import { type Counts, type JudgedSide, sumCounts } from './rates.ts';

const MAX_ROWS = 200_000;

/** The edges of the paper's eight groups. */
const BAND_EDGES = [PAPER_RANGE.low, 1650, 2150, 2350, 2550, 2650, 2750, 2950, PAPER_RANGE.high];
/** Engines have since outgrown them, so bands of this width go on at both ends. */
const OUTER_BAND = 250;

/** An engine, or a band of ratings, under one judge. */
export interface Row {
  name: string | null;
  games: number;
  /** The mean over the games that give one. */
  rating: number | null;
  counts: Counts;
}

export interface JudgeTable {
  judge: string | null;
  /** The highest rating first. */
  rows: Row[];
  fits: Fit[];
}

interface Sums {
  games: number;
  counts: Counts;
  ratings: number;
  ratingTotal: number;
}

function bandOf(rating: number): string {
  const below = BAND_EDGES.findLast((edge) => edge <= rating);
  const above = BAND_EDGES.find((edge) => edge > rating);
  if (below && above) return `${below}..${above - 1}`;
  const edge = below ?? PAPER_RANGE.low;
  const low = edge + Math.floor((rating - edge) / OUTER_BAND) * OUTER_BAND;
  return `${low}..${low + OUTER_BAND - 1}`;
}

const byName = (a: string | null, b: string | null) => (a ?? '').localeCompare(b ?? '', 'en');

/** Adds games up for each engine and judge. It keeps sums alone, so its size does not depend on the number of games. */
export class Tally {
  /** By the JSON of [judge, name]. A name itself is a slice of its record, and would keep all of that in memory. */
  readonly #sums = new Map<string, Sums>();

  /** With `bands`, rows are bands of ratings as in the paper, and sides with no rating are left out. */
  constructor(private readonly options: { bands?: boolean } = {}) {}

  /** Takes the judged sides of one game. */
  add(sides: readonly JudgedSide[]): void {
    const entries = sides.flatMap((side) => {
      const { judge, engine, rating } = side;
      if (!this.options.bands) return [{ ...side, key: JSON.stringify([judge, engine]) }];
      return rating === undefined ? [] : [{ ...side, key: JSON.stringify([judge, bandOf(rating)]) }];
    });
    if (this.#sums.size >= MAX_ROWS && entries.some(({ key }) => !this.#sums.has(key))) {
      throw new Refusal('too-many-engines', TEXT.floodgate.tableFull(MAX_ROWS));
    }
    for (const [index, { key, rating, counts }] of entries.entries()) {
      const sums = this.#sums.get(key) ?? { games: 0, counts: sumCounts([]), ratings: 0, ratingTotal: 0 };
      const isSelfPlay = key === entries[index - 1]?.key;
      this.#sums.set(key, {
        games: sums.games + (isSelfPlay ? 0 : 1),
        counts: sumCounts([sums.counts, counts]),
        ratings: sums.ratings + (rating === undefined ? 0 : 1),
        ratingTotal: sums.ratingTotal + (rating ?? 0),
      });
    }
  }

  /** A table for each judge, since no two judges share a scale. */
  tables(): JudgeTable[] {
    const judges = new Map<string | null, Row[]>();
    for (const [key, { games, counts, ratings, ratingTotal }] of this.#sums) {
      const [judge, name] = JSON.parse(key) as [string | null, string | null];
      if (!judges.has(judge)) judges.set(judge, []);
      judges.get(judge)?.push({ name, games, rating: ratings > 0 ? ratingTotal / ratings : null, counts });
    }
    return [...judges]
      .sort(([a], [b]) => byName(a, b))
      .map(([judge, rows]) => ({
        judge,
        rows: rows.sort((a, b) => (b.rating ?? -Infinity) - (a.rating ?? -Infinity) || byName(a.name, b.name)),
        fits: fitLines(rows.flatMap(({ rating, counts }) => (rating === null ? [] : [{ rating, counts }]))),
      }));
  }
}
