import { expect, test } from 'vitest';
import { growthOf, MAX_GROWTH_BYTES } from '../../../tools/bench/load/growth.ts';

/** A sample every ten reports, from a function that gives megabytes. */
const samplesOf = (megabytesAt) =>
  Array.from({ length: 60 }, (_, index) => 10 * (index + 1)).map((reports) => ({
    reports,
    bytes: 1e6 * megabytesAt(reports),
  }));

test('a creep of 4 MB in 200 reports is over the limit, even through noise', () => {
  const growth = growthOf(samplesOf((reports) => 250 + reports / 50 + 3 * Math.sin(reports)));
  expect(growth / 1e6).toBeCloseTo(4, 0);
  expect(growth).toBeGreaterThan(MAX_GROWTH_BYTES);
});

test('neither caches that fill at first nor a spike count as growth', () => {
  expect(growthOf(samplesOf((reports) => Math.min(reports, 200) + (reports > 570 ? 40 : 0)))).toBe(0);
});
