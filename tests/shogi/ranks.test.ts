import { expect, test } from 'vitest';
import { parseRank } from '../../src/shogi/ranks.ts';

test.each([
  [['初段', '1d', '1 dan', '１段'], 1],
  [['九段', '9-Dan', 'アマ九段'], 9],
  [['1級', '一級', '1k'], 0],
  [['10級', '十級', '10 kyu'], -9],
  [['二十五級', '２５級'], -24],
  [['', '名人', '女流二段', '十段', '0k', '31級', '1500'], undefined],
])('%j is %s', (forms, rank) => {
  expect(forms.map(parseRank)).toEqual(forms.map(() => rank));
});
