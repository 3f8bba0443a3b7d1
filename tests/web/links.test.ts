import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeMember } from '../../src/club/members.ts';
import { exportMember } from '../../src/club/privacy/export.ts';
import { readerOf } from '../../src/shogi/notation.ts';
import { MAX_BASE_LENGTH } from '../../src/web/limits.ts';
import { Links } from '../../src/web/links.ts';
import { AOI, fakeClock, GUILD, HOUR, passTime, REN, reportOf, tempStore, WEDNESDAY } from '../support/club.ts';

const VISITOR = readerOf({}, 'en');
const HOLDER = { ...readerOf({ pieces: 'letters' }, 'ja'), memberId: AOI };
const MATCH = { kind: 'match', matchId: 'abcdefghijkl', startedAt: '2027-01-06T09:00:00.000Z' };

function setUp(base = 'https://shogi.example') {
  const { store } = tempStore();
  const links = new Links(store, base);
  const codeOf = (token) =>
    links.open(token, VISITOR).then(
      () => 'open',
      ({ code }) => code,
    );
  return { store, links, codeOf };
}

test('a token gives back its holder and subject until it expires, and one made from it expires with it', async () => {
  fakeClock(WEDNESDAY);
  const { links, codeOf } = setUp();
  const token = await links.tokenFor(HOLDER, MATCH);
  passTime(23 * HOUR);
  const grant = await links.open(token, VISITOR);
  expect(grant).toEqual({ ...HOLDER, expiresAt: WEDNESDAY + 24 * HOUR, subject: MATCH });
  const derived = await links.tokenFor(grant, { kind: 'report', reportId: 'x' });
  const fresh = await links.tokenFor(HOLDER, MATCH);
  expect(await codeOf(derived)).toBe('open');
  passTime(HOUR);
  expect(await Promise.all([token, derived, fresh].map(codeOf))).toEqual(['token-expired', 'token-expired', 'open']);
});

test('no token survives a character changed, added or removed', async () => {
  const { links, codeOf } = setUp();
  const token = await links.tokenFor(HOLDER, MATCH);
  const edit = fc.tuple(fc.nat(token.length), fc.nat(1), fc.string({ unit: 'grapheme-ascii', maxLength: 1 }));
  const property = fc.asyncProperty(edit, async ([at, removed, added]) => {
    const altered = token.slice(0, at) + added + token.slice(at + removed);
    fc.pre(altered !== token);
    expect(await codeOf(altered)).toMatch(/^token-(invalid|expired)$/);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  for (const junk of ['', '.', `${token}.x`, `${token}あ`, 'x'.repeat(5000)])
    expect(await codeOf(junk)).toBe('token-invalid');
});

test("a watcher cannot rewrite a token, nor sign with another member's key", async () => {
  const { links, codeOf } = setUp();
  const [watch, rens] = await Promise.all([
    links.tokenFor(HOLDER, { ...MATCH, kind: 'watch' }),
    links.tokenFor({ ...HOLDER, memberId: REN }, MATCH),
  ]);
  const rewritten = (token, from, to) =>
    token.replace(/^[^.]+/, (payload) =>
      Buffer.from(`${Buffer.from(payload, 'base64url')}`.replace(from, to)).toString('base64url'),
    );
  expect(await codeOf(rewritten(watch, 'watch', 'watch'))).toBe('open');
  expect(await codeOf(rewritten(watch, 'watch', 'match'))).toBe('token-invalid');
  expect(await codeOf(rewritten(rens, REN, AOI))).toBe('token-invalid');
});

test('an erased key ends its links for good, and is in no export', async () => {
  const { store, links, codeOf } = setUp();
  const token = await links.tokenFor(HOLDER, MATCH);
  const grant = await links.open(token, VISITOR);
  const { value: exported } = await exportMember(store, AOI).next();
  expect(JSON.parse(exported).hasWebLinks).toBe(true);
  expect(exported).not.toContain(await store.linkKeys.get(AOI));

  await store.linkKeys.delete(AOI);
  await expect(links.tokenFor(grant, MATCH)).rejects.toMatchObject({ code: 'token-invalid' });
  await links.tokenFor(HOLDER, MATCH);
  expect(await codeOf(token)).toBe('token-invalid');
});

test("the longest link fits Discord's button, and opens", async () => {
  const { links, codeOf } = setUp('https://'.padEnd(MAX_BASE_LENGTH, 'x'));
  const id = '9'.repeat(20);
  for (const name of ['𠮷'.repeat(48), '"'.repeat(48)]) {
    const url = await links.urlFor(
      { ...HOLDER, memberId: id },
      { kind: 'puzzle', attemptId: '12345678', guildId: id, name },
    );
    expect(url.length).toBeLessThanOrEqual(512);
    expect(await codeOf(url.split('#')[1])).toBe('open');
  }
});

test('a report has a public page only if it was posted with one, and while its member is not private', async () => {
  const { store, links, codeOf } = setUp();
  const [shown, hidden] = ['a', 'b'].map((letter) => letter.repeat(16));
  const stored = { report: reportOf(1), memberId: AOI, guildId: GUILD, side: null, createdAt: '2027-01-06' };
  await store.addReport(shown, { ...stored, isPublic: true });
  await store.addReport(hidden, stored);
  expect(await links.publicUrlFor(hidden, stored, 'kanji')).toBeUndefined();
  const codes = () => Promise.all([shown, hidden].map((id) => codeOf(`report.${id}.kanji`)));
  expect(await codes()).toEqual(['open', 'not-public']);
  await changeMember(store, AOI, { isPrivate: true });
  expect(await codes()).toEqual(['not-public', 'not-public']);
});
