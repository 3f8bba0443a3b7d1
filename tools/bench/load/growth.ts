import { combinations, median } from 'simple-statistics';

/** The caches fill during these, so they do not count. */
export const WARM_UP_REPORTS = 200;
export const PER_REPORTS = 200;
export const MAX_GROWTH_BYTES = 2e6;

export interface Sample {
  reports: number;
  bytes: number;
}

/** Bytes gained in `PER_REPORTS` reports: the median slope between two samples (Theil-Sen), which a spike cannot move. */
export function growthOf(samples: readonly Sample[]): number {
  const warm = samples.filter(({ reports }) => reports >= WARM_UP_REPORTS);
  const pairs = combinations(warm, 2) as [Sample, Sample][];
  return PER_REPORTS * median(pairs.map(([a, b]) => (b.bytes - a.bytes) / (b.reports - a.reports)));
}
