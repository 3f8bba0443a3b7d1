import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainText, plainTextWithin } from '../../src/bot/plain-text.ts';

const MARKS = ['\\', '*', '_', '~~', '||', '`', '> ', '# ', '-# ', '- ', '1. ', '[a](', ')', '<', '>', ':smile:'];
const OTHERS = ['@everyone', '@1', 'https:', '//', 'discord.gg', 'discord.com/invite', '/abc', '\n', '歩', '😀'];
const hostile = fc.array(fc.constantFrom(...MARKS, ...OTHERS), { maxLength: 30 }).map((parts) => parts.join(''));

const ESCAPE = /\\([\W_])/g;
const withoutSpaces = (text: string) => text.replace(/[ \u200b]/g, '');

test('leaves no live markup, link or mention, and the reader sees the same characters', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const escaped = plainText(text);
      expect(escaped.replace(ESCAPE, '□')).not.toMatch(/[\\*_~|`<>[\]#]|^-|^\d+\.|:\w+:/m);
      expect(escaped.replace(ESCAPE, '$1')).not.toMatch(/:\/|(gg|com|invite)\/|@\w/);
      expect(withoutSpaces(escaped.replace(ESCAPE, '$1'))).toBe(withoutSpaces(text));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('leaves ordinary words alone', () => {
  const text = "Move 3: P-7f isn't legal. Try /rate (▲７六歩).";
  expect(plainTextWithin(text, 100)).toBe(text);
});

test('a cut text fits, says so, and ends in no half of an escape or a character', () => {
  fc.assert(
    fc.property(hostile, fc.integer({ min: 5, max: 60 }), (text, limit) => {
      const cut = plainTextWithin(text, limit);
      expect(cut.length).toBeLessThanOrEqual(limit);
      expect(cut.isWellFormed()).toBe(true);
      if (cut !== plainText(text)) expect(cut.replaceAll('\\\\', '')).toMatch(/(?<!\\)…$/);
    }),
    { seed: 1, numRuns: 500 },
  );
});
