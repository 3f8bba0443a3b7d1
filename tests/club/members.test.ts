import { expect, test } from 'vitest';
import { readerFor } from '../../src/club/members.ts';
import { GUILD, log, setServer, tempStore } from '../support/club.ts';

test("a member's own pieces come before the server's, which hold only there", async () => {
  const { store } = tempStore();
  await setServer(store, { pieces: 'marks' });
  const piecesOf = async (member, guildId) => (await readerFor(member, guildId, 'en', { store, log })).pieces;
  expect([await piecesOf({}, GUILD), await piecesOf({ pieces: 'kanji' }, GUILD)]).toEqual(['marks', 'kanji']);
  expect([await piecesOf({}, null), await piecesOf({}, '1')]).toEqual(['kanji', 'kanji']);
});

test('a store that never answers gives the usual pieces', async () => {
  const store = { servers: { get: () => new Promise(() => {}) } };
  expect(await readerFor({}, GUILD, 'ja', { store, log })).toEqual({
    language: 'ja',
    notation: 'japanese',
    pieces: 'kanji',
  });
});
