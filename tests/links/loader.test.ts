import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { GameLoader } from '../../src/links/loader.ts';
import { MAX_RECORD_BYTES } from '../../src/shogi/game.ts';
import { csa, kif, MOVES, setUp, usiOf } from '../support/link-samples.ts';
import { redirect, refusalOf, startSites } from '../support/sites.ts';

const FILE = 'https://club.example/a.kif';

describe('text', () => {
  test.each([
    kif(`場所：${FILE}`),
    kif(undefined, `*解説は ${FILE}`),
    `# ${FILE}\n${MOVES.join(' ')}`,
    csa(`V2.2\n'${FILE}\n$SITE:${FILE}`),
    `場所：${FILE}\n▲７六歩 △３四歩 ▲２二角成 △同銀 ▲４五角`,
  ])('a record that mentions a link makes no request (%#)', async (text) => {
    const { loader, requests } = await setUp();
    expect(usiOf(await loader.fromText(text))).toEqual(MOVES);
    expect(requests).toEqual([]);
  });

  test.each([
    kif(`場所：${FILE}`).replace('(33)', '(93)'),
    csa(`'${FILE}`).replace('-3334FU', '-9334FU'),
    `場所：${FILE}\n▲７六歩 △９九歩 ▲２二角成`,
  ])('a broken record is refused for its own fault (%#)', async (text) => {
    const { refuse, requests } = await setUp();
    expect((await refuse(text)).code).not.toMatch(/^link-/);
    expect(requests).toEqual([]);
  });

  test.each([
    `please rate ${FILE}, thanks`,
    `▲７六歩△３四歩のあと、２二角成は悪手？${FILE}`,
    `▲７六歩 ${FILE}`,
    `7g7f 3c3d\n${FILE}`,
    `先手：aoi\n後手：ren\n棋譜：${FILE}`,
    `#将棋 ${FILE}`,
    `棋譜：${FILE}\n▲７六歩△３四歩のあとが分かりません`,
    `場所：${FILE}`,
  ])('%j is a link', async (text) => {
    const { serve, loader } = await setUp();
    serve(FILE, kif());
    expect(usiOf(await loader.fromText(text))).toEqual(MOVES);
  });

  test('over the size limit is refused, link or no link', async () => {
    const { refuse, requests } = await setUp();
    expect((await refuse(`${FILE} ${'a'.repeat(MAX_RECORD_BYTES)}`)).message).toContain('2 MB');
    expect((await refuse(`${FILE}?${'a'.repeat(70_000)}`)).code).toBe('link-too-long');
    expect(requests).toEqual([]);
  });
});

test.each(['', 'hello', 'file:///a.kif', 'ftp://club.example/a.kif'])('%j is not a link', async (text) => {
  const { loader } = await setUp();
  expect((await refusalOf(loader.fromLink(text))).code).toBe('link-invalid');
});

test('an attachment under the trusted prefix is fetched from loopback exactly as given', async () => {
  const { origin, serve } = await startSites();
  const loader = new GameLoader({ trustedPrefix: `${origin}/cdn`, requestMs: 60_000 });
  onTestFinished(() => loader.close());
  const link = `${origin}/cdn/attachments/1/2/棋譜[1]?ex=6a&hm=f.`;
  serve(link, kif());
  expect(usiOf(await loader.fromLink(link))).toEqual(MOVES);
});

describe('the cache', () => {
  test('serves one download to all, each a copy of their own', async () => {
    const { serve, loader, requests } = await setUp();
    serve(FILE, kif());
    const [first, second] = await Promise.all([loader.fromLink(FILE), loader.fromLink(`${FILE}#3`)]);
    first.moves.pop();
    expect(usiOf(second)).toEqual(MOVES);
    expect(usiOf(await loader.fromLink(FILE))).toEqual(MOVES);
    expect(requests).toHaveLength(1);
  });

  test('keeps neither a failure nor a record with no ending', async () => {
    const { serve, loader, refuse } = await setUp({ trustedPrefix: 'https://club.example' });
    await refuse(FILE);
    serve(FILE, kif(undefined, ''));
    expect((await loader.fromLink(FILE)).winner).toBeNull();
    serve(FILE, kif());
    expect((await loader.fromLink(FILE)).winner).toBe('black');
  });

  test('drops the oldest games when it is full', async () => {
    const { serve, loader, requests } = await setUp({ trustedPrefix: 'https://club.example' });
    serve(FILE, kif());
    for (let game = 0; game <= 500; game++) await loader.fromLink(`${FILE}?${game}`);
    await loader.fromLink(`${FILE}?1`);
    expect(requests).toHaveLength(501);
    await loader.fromLink(`${FILE}?0`);
    expect(requests).toHaveLength(502);
  });
});

describe('waiting', () => {
  test('ends for one who gives up, and goes on for another', async () => {
    const { serve, loader } = await setUp();
    const held = new Promise((resolve) => serve(FILE, resolve));
    const controller = new AbortController();
    const [leaving, staying] = [loader.fromLink(FILE, controller.signal), loader.fromLink(FILE)];
    const response = await held;
    controller.abort(new Error('Cancelled'));
    await expect(leaving).rejects.toThrow('Cancelled');
    response.end(kif());
    expect(usiOf(await staying)).toEqual(MOVES);
  });

  test('ends at the deadline of the whole link', async () => {
    const { serve, refuse } = await setUp({ linkMs: 50 });
    serve(FILE, () => {});
    expect((await refuse(FILE)).code).toBe('link-timeout');
  });

  test('ends, with its connection, when the loader closes', async () => {
    const { serve, loader } = await setUp();
    const held = new Promise((resolve) => serve(FILE, resolve));
    const waiting = loader.fromLink(FILE);
    const response = await held;
    loader.close();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
    await vi.waitFor(() => expect(response.closed).toBe(true), 30_000);
  });

  test('is bounded over all hosts', async () => {
    const { loader, refuse } = await setUp({ resolve: () => new Promise(() => {}) });
    Promise.allSettled(Array.from({ length: 100 }, (_, host) => loader.fromLink(`https://${host}.example/`)));
    expect((await refuse(FILE)).code).toBe('link-busy');
  });

  test('ends when a file and a viewer point at each other', async () => {
    const { serve, refuse } = await setUp({ trustedPrefix: 'https://club.example' });
    serve(FILE, redirect(`https://www.kento-shogi.com/?kifu=${FILE}`));
    expect((await refuse(FILE)).code).toBe('link-redirect');
  });
});
