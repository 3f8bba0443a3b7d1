import { formatInterval, type Interval } from './statistics.ts';

export const percent = ({ value, low, high }: Interval): string =>
  formatInterval({ value: 100 * value, low: 100 * low, high: 100 * high }, 1);
