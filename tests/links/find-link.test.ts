import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findLink } from '../../src/links/find-link.ts';

const LINK = 'https://lishogi.org/abcd1234';

test.each([
  LINK,
  `この対局${LINK}を見てください`,
  `「${LINK}」、（${LINK}）。`,
  `<${LINK}>`,
  `&lt;${LINK}&gt;`,
  `[my game](${LINK})`,
  `[my game](<${LINK}> "title")`,
  `[${LINK}](${LINK})and more`,
  `(see ${LINK}).`,
  `**${LINK}**`,
  `__${LINK}__`,
  `||${LINK}||`,
  `\`${LINK}\``,
  `'${LINK}', right?!`,
  `#将棋 ${LINK}#将棋ウォーズ #shogi`,
  `${LINK}　よろしく🙏`,
  `${LINK}の棋譜はgame.kifです`,
  `https://x.example/post https://club.example/a.kif ${LINK}`,
  'lishogi.org/abcd1234',
  '昨日の対局lishogi.org/abcd1234です',
])('%s', (text) => {
  expect(findLink(text)?.href).toBe(LINK);
});

test.each([
  ['(https://club.example/game(1).kif)', 'https://club.example/game(1).kif'],
  ['https://club.example/棋譜/第1局.kifです', 'https://club.example/棋譜/第1局.kif'],
  ['https://club.example/a.kifとb.kif', 'https://club.example/a.kif'],
  ['https://club.example/12。次はb.kif', 'https://club.example/12'],
  ['https://x.example/post と https://club.example/a.kif', 'https://club.example/a.kif'],
  ['HTTP://[2001:db8::1]:8080/a', 'http://[2001:db8::1]:8080/a'],
  ['www.kento-shogi.com/?moves=7g7f.3c3d.8h2b+!', 'https://www.kento-shogi.com/?moves=7g7f.3c3d.8h2b+'],
  ['https://club.example/?a=1&amp;copy=b_', 'https://club.example/?a=1&copy=b_'],
])('%s', (text, link) => {
  expect(findLink(text)?.href).toBe(new URL(link).href);
});

test.each([
  '',
  '7g7f 3c3d',
  'I play on lishogi.org.',
  'club.example/a.kif',
  'notlishogi.org/abcd1234',
  'lishogi.org.example/abcd1234',
  'aoi@lishogi.org/',
  'ftp://lishogi.org/abcd1234',
  'https://',
])('%j has no link', (text) => {
  expect(findLink(text)).toBeNull();
});

test('any Japanese words may touch a link', () => {
  const words = fc.string({ unit: fc.constantFrom(...'将棋の対局ウォーズ、。！？「」（）【】→…〜♪　\n') });
  const links = fc.constantFrom(LINK, 'https://club.example/a.kif?x=1', 'https://short.example/Ab3');
  const property = fc.property(words, links, words, (before, link, after) => {
    expect(findLink(before + link + after)?.href).toBe(link);
  });
  fc.assert(property, { seed: 1 });
});
