import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { MAX_RECORD_BYTES } from '../../src/shogi/game.ts';
import { kifBetween } from '../support/bot.ts';
import { kiryoku, startServe, tempFolder } from '../support/cli.ts';
import { apiOf } from '../support/web.ts';

async function post(url, body, headers = { Authorization: 'Bearer home' }) {
  const response = await fetch(`${url}api/rate`, { method: 'POST', body, headers });
  return { status: response.status, ...(await response.json()) };
}

test('a file keeps its encoding, a bad record is told why, and nothing is left on disk', async () => {
  const cwd = tempFolder();
  const { url, stop } = await startServe([], {}, cwd);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { link } = await post(url, iconv.encode(kifBetween('山田', '佐藤'), 'cp932'));
  expect((await apiOf(`${url}#${link}`).screen()).players.white.name).toBe('佐藤');

  const refusals = {
    'illegal-move': '7g7f 3c3d 7f7d',
    'bare-position': 'sfen 4k4/9/4P4/9/9/9/9/9/4K4 b G 1',
    'several-games': kifBetween('a', 'b') + kifBetween('c', 'd'),
  };
  for (const [code, text] of Object.entries(refusals))
    expect(await post(url, text)).toMatchObject({ status: 400, code });
  expect((await post(url, 'x'.repeat(MAX_RECORD_BYTES + 1))).message).toContain('2 MB');
  // Another site's form can post here, but with no such header.
  expect(await post(url, '7g7f 3c3d', {})).toMatchObject({ status: 403 });
  expect((await apiOf(`${url}#home`).screen()).recent).toHaveLength(1);
  expect([(await stop()).stderr, readdirSync(cwd)]).toEqual(['', []]);
});

test('a match under way is kept, and with --out its report is saved', async () => {
  const out = tempFolder();
  const { url } = await startServe(['--out', out]);
  const home = apiOf(`${url}#home`);
  expect(await home.request('play', { opponent: 'nobody' })).toMatchObject({ code: 'unknown-choice' });
  const match = apiOf(`${url}#${(await home.request('play', { opponent: 'full' })).link}`);
  await match.act('move', '7g7f');
  expect(await home.request('play', {})).toMatchObject({ code: 'already-playing' });
  expect((await home.screen()).recent).toMatchObject([{ label: 'Go on with your match' }]);
  await match.until(({ frames }) => frames.length === 3);
  await match.act('resign');
  await match.until(({ actions }) => actions[0]?.link);
  expect(readdirSync(join(out, readdirSync(out)[0]))).toEqual(expect.arrayContaining(['review.html', 'annotated.kif']));

  const second = await kiryoku(['serve', '--port', new URL(url).port]);
  expect([second.exitCode, second.stderr]).toEqual([1, expect.stringContaining('EADDRINUSE')]);
});
