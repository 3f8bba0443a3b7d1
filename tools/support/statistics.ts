import { createHash } from 'node:crypto';
import { mean, sampleStandardDeviation } from 'simple-statistics';

/** A value with its 95% interval. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

const Z = 1.96;

/** Wilson's interval for a share. There is none without trials. */
export function shareOf(hits: number, trials: number): Interval | undefined {
  if (trials === 0) return undefined;
  const centre = (hits + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z * Math.sqrt((hits * (trials - hits)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return { value: hits / trials, low: Math.max(0, centre - half), high: Math.min(1, centre + half) };
}

/**
 * A match's score from each pair's, 0 to 1. The two games of an opening are not independent, so the pair is the unit.
 * The interval counts one more pair won and one more lost; otherwise a clean sweep would seem to leave no doubt.
 */
export function scoreOf(pairScores: readonly number[]): Interval {
  const padded = [...pairScores, 0, 1];
  const half = (Z * sampleStandardDeviation(padded)) / Math.sqrt(padded.length);
  return {
    value: mean([...pairScores]),
    low: Math.max(0, mean(padded) - half),
    high: Math.min(1, mean(padded) + half),
  };
}

/** Wald's bound for errors of 5% either way. */
const SPRT_BOUND = Math.log(0.95 / 0.05);

/** A sequential probability ratio test (SPRT) of a gain of `elo` against none, from each pair's score so far. */
export function sequentialVerdict(pairScores: readonly number[], elo: number): 'gains' | 'no gain' | 'undecided' {
  const gain = 1 / (1 + 10 ** (-elo / 400)) - 0.5;
  const variance = sampleStandardDeviation([...pairScores, 0, 1]) ** 2;
  const ratio = (gain * pairScores.reduce((sum, score) => sum + score - 0.5 - gain / 2, 0)) / variance;
  return Math.abs(ratio) < SPRT_BOUND ? 'undecided' : ratio > 0 ? 'gains' : 'no gain';
}

export function eloOf({ value, low, high }: Interval): Interval {
  const elo = (score: number) => 400 * Math.log10(score / (1 - score));
  return { value: elo(value), low: elo(low), high: elo(high) };
}

export function formatInterval({ value, low, high }: Interval, digits: number): string {
  const format = (number: number) => number.toFixed(digits).replace('Infinity', '∞');
  return `${format(value)} (${format(low)} to ${format(high)})`;
}

/** A mean of values that come in clusters, such as one player's moves, which are more alike than chance would make them. */
export function clusteredMean(items: readonly { cluster: string; value: number }[]): Interval {
  const value = mean(items.map((item) => item.value));
  const gaps = new Map<string, number>();
  for (const item of items) gaps.set(item.cluster, (gaps.get(item.cluster) ?? 0) + item.value - value);
  const half = (Z * Math.hypot(...gaps.values())) / items.length;
  return { value, low: value - half, high: value + half };
}

/** Bootstrap samples: each draws as many items as there are, with replacement. They are the same in every run. */
export function resample<T>(items: readonly T[], times: number): T[][] {
  return Array.from({ length: times }, (_, time) => {
    const bytes = createHash('shake128', { outputLength: 4 * items.length })
      .update(String(time))
      .digest();
    return items.map((item, index) => items[bytes.readUInt32BE(4 * index) % items.length] ?? item);
  });
}
