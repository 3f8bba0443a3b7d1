import { type Localized, TEXT } from '../locales/index.ts';
import { fold } from '../shared/text.ts';

const NUMERALS = '一二三四五六七八九';
const RANK = /^(?:アマ)?(\d{1,2}|初|[二三]?十[一二三四五六七八九]?|[一二三四五六七八九])[- ]?(段|級|dan|kyu|d|k)$/i;

function numberOf(written: string): number {
  if (written === '初') return 1;
  const digit = (numeral: string) => (numeral ? NUMERALS.indexOf(numeral) + 1 : 0);
  const [tens = '', units] = written.split('十');
  if (units !== undefined) return 10 * (digit(tens) || 1) + digit(units);
  return Number(written) || digit(written);
}

/** An amateur's rank as a number: 1 dan is 1, 1 kyu is 0 and 2 kyu is −1. Undefined for anything else. */
export function parseRank(written: string): number | undefined {
  const [, count, grade] = RANK.exec(fold(written).trim()) ?? [];
  if (!count || !grade) return undefined;
  const number = numberOf(count);
  const isDan = /^[段d]/i.test(grade);
  if (number < 1 || number > (isDan ? 9 : 30)) return undefined;
  return isDan ? number : 1 - number;
}

/** The name of the nearest whole rank. */
export function rankName(rank: number): Localized {
  const whole = Math.round(rank);
  return whole < 1 ? TEXT.estimate.kyu(1 - whole) : TEXT.estimate.dan(whole);
}
