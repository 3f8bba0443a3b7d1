import iconv from 'iconv-lite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { GameLoader } from '../../src/links/loader.ts';
import { kif } from '../support/link-samples.ts';
import { refusalOf, startSites } from '../support/sites.ts';

// The thread runs the built reader, so this one sees only what is read on the event loop.
vi.mock('../../src/kifu/read.ts', { spy: true });

const FILE = 'https://club.example/a.kif';
const LARGE = `${'# 長い前置き\n'.repeat(8000)}${kif()}`;

async function setUp(options = {}) {
  const sites = await startSites();
  const loader = new GameLoader({ ...sites.options, ...options });
  onTestFinished(() => loader.close());
  vi.mocked(readRecord).mockClear();
  return { ...sites, loader };
}

test('a large file is read on a thread and downloaded once; a small one is read in place', async () => {
  const { loader, serve, urls } = await setUp();
  serve(FILE, iconv.encode(LARGE, 'shift_jis'));
  const game = await loader.fromText(`${'Look at this! '.repeat(3000)}${FILE}`);
  expect([urls(), vi.mocked(readRecord).mock.calls]).toEqual([[FILE], []]);
  expect(await loader.fromText(kif())).toEqual(game);
  expect(readRecord).toHaveBeenCalledOnce();
});

test('a refusal comes back from the thread whole', async () => {
  const { loader } = await setUp();
  const broken = LARGE.replace('(33)', '(93)');
  const { code, text } = await refusalOf(loader.fromText(broken));
  expect(readRecord).not.toHaveBeenCalled();
  expect(() => readRecord(broken)).toThrow(expect.objectContaining({ code, text }));
});

test('reading has a deadline and a bounded line', async () => {
  const { loader } = await setUp({ readMs: 1 });
  const refusals = await Promise.all(Array.from({ length: 18 }, () => refusalOf(loader.fromText(LARGE))));
  expect(refusals.map(({ code }) => code)).toEqual([...Array(17).fill('record-too-heavy'), 'reader-busy']);
});
