import { EventEmitter, once } from 'node:events';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Downloader } from '../../src/links/downloader.ts';
import { VERSION } from '../../src/shared/package.ts';
import { MAX_RECORD_BYTES } from '../../src/shogi/game.ts';
import { answer, redirect, refusalOf, startSites } from '../support/sites.ts';

const FILE = 'https://club.example/a.kif';

async function setUp(options = {}) {
  const sites = await startSites();
  const closing = new AbortController();
  onTestFinished(() => closing.abort());
  const web = new Downloader({ ...sites.options, requestMs: 60_000, ...options }, closing.signal);
  return { ...sites, closing, get: (link = FILE) => web.download(new URL(link)) };
}

async function download(handler, options = {}) {
  const { serve, get } = await setUp(options);
  serve(FILE, handler);
  return get();
}

/** Serves a body that never ends, and tells when the client hangs up. */
function endless(write) {
  const events = new EventEmitter();
  const handler = (response) => {
    const timer = setInterval(() => response.write(write), 5);
    response.on('close', () => {
      clearInterval(timer);
      events.emit('hung up');
    });
  };
  return { handler, hungUp: once(events, 'hung up') };
}

describe('a request', () => {
  test('says who is asking, and sends no credentials', async () => {
    const { serve, get, requests } = await setUp();
    serve(FILE, 'record');
    expect(String(await get('https://user:secret@club.example/a.kif'))).toBe('record');
    expect(requests[0].headers['user-agent']).toMatch(`Kiryoku/${VERSION} (`);
    expect(requests[0].headers.authorization).toBeUndefined();
  });

  test('connects to the resolved address and keeps the name in Host', async () => {
    const { origin, serve, requests } = await startSites();
    const trustedPrefix = origin.replace('127.0.0.1', 'cdn.invalid');
    serve(`${trustedPrefix}/a.kif`, 'record');
    const web = new Downloader({ trustedPrefix, resolve: async () => ['127.0.0.1'] }, new AbortController().signal);
    expect(String(await web.download(new URL(`${trustedPrefix}/a.kif`)))).toBe('record');
    expect(requests[0].headers.host).toMatch(/^cdn\.invalid:/);
  });

  test('follows five redirects and no more', async () => {
    const { serve, get } = await setUp({ trustedPrefix: 'https://club.example' });
    for (let hop = 1; hop <= 6; hop++) serve(`https://club.example/${hop}`, redirect(`/${hop - 1}`));
    serve('https://club.example/0', 'record');
    expect(String(await get('https://club.example/5'))).toBe('record');
    expect((await refusalOf(get('https://club.example/6'))).code).toBe('link-redirect');
  });

  test.each([
    ['link-not-found', answer('', 404)],
    ['link-forbidden', answer('<html>Log in</html>', 403)],
    ['link-site-error', answer('<html>Bad gateway</html>', 502)],
    ['link-empty', answer('')],
    ['link-empty', answer('\ufeff \r\n')],
    ['link-web-page', answer('\n<!DOCTYPE html><title>Just a moment</title>', 200, { 'content-type': 'text/plain' })],
    ['link-web-page', answer('<br />\n<b>Warning</b>: no such file')],
    ['link-unreadable', answer('not gzip', 200, { 'content-encoding': 'gzip' })],
    ['link-unreachable', (response) => response.destroy()],
    [
      'link-unreachable',
      (response) => response.writeHead(200, { 'content-length': 99 }).write('a', () => response.destroy()),
    ],
  ])('%s names the host and says what to do instead (%#)', async (code, handler) => {
    const { text, ...refusal } = await refusalOf(download(handler));
    expect(refusal.code).toBe(code);
    expect(text.en).toMatch(/club\.example.*Paste the record/);
    expect(text.ja).toMatch(/club\.example.*貼り付け/);
  });

  test('accepts a record that is labelled as HTML', async () => {
    expect(String(await download(answer('record', 200, { 'content-type': 'text/html' })))).toBe('record');
  });
});

describe('size', () => {
  const full = Buffer.alloc(MAX_RECORD_BYTES, 'a');
  const over = Buffer.alloc(MAX_RECORD_BYTES + 1, 'a');

  test.each([
    ['identity', (bytes) => bytes],
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('%s: 2 MB passes and a byte more does not', async (encoding, compress) => {
    const encoded = (bytes) => download(answer(compress(bytes), 200, { 'content-encoding': encoding }));
    expect((await encoded(full)).equals(full)).toBe(true);
    expect((await refusalOf(encoded(over))).code).toBe('too-large');
  });

  test('a declared size is refused before the body comes', async () => {
    const handler = (response) => response.writeHead(200, { 'content-length': 1e9 }).flushHeaders();
    expect((await refusalOf(download(handler))).code).toBe('too-large');
  });

  test('an endless body is cut off', async () => {
    const { handler, hungUp } = endless(full);
    expect((await refusalOf(download(handler))).code).toBe('too-large');
    await hungUp;
  });
});

describe('the deadline', () => {
  test('covers a body that drips, and hangs up', async () => {
    const { handler, hungUp } = endless('a');
    expect((await refusalOf(download(handler, { requestMs: 1500 }))).code).toBe('link-timeout');
    await hungUp;
  });

  test('covers a server that never answers', async () => {
    expect((await refusalOf(download(() => {}, { requestMs: 100 }))).code).toBe('link-timeout');
  });

  test('covers a name that never resolves', async () => {
    const options = { requestMs: 20, resolve: () => new Promise(() => {}) };
    expect((await refusalOf(download('record', options))).code).toBe('link-timeout');
  });
});

describe('the limit for each host', () => {
  test('is one request at a time and 16 waiting, and leaves other hosts free', async () => {
    const { serve, get, urls, closing } = await setUp();
    serve(FILE, () => {});
    serve('https://other.example/', 'record');
    const accepted = Promise.allSettled(Array.from({ length: 17 }, () => get()));
    expect((await refusalOf(get('https://club.example./a.kif'))).code).toBe('link-busy');
    expect(String(await get('https://other.example/'))).toBe('record');
    await vi.waitFor(() => expect(urls().sort()).toEqual([FILE, 'https://other.example/']), 30_000);
    closing.abort();
    expect((await accepted).map(({ reason }) => reason.name)).toEqual(Array(17).fill('AbortError'));
  });

  test('leaves a second between requests', async () => {
    const { serve, get, requests } = await setUp();
    serve(FILE, 'record');
    const start = performance.now();
    await Promise.all([get(), get()]);
    expect(requests[1].at - start).toBeGreaterThan(990);
  });

  test.each([
    [{}, 60],
    [{ 'retry-after': '5' }, 60],
    [{ 'retry-after': '90' }, 90],
    [{ 'retry-after': '86400' }, 600],
  ])('a 429 with %o keeps everyone away for %i seconds', async (headers, seconds) => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { serve, get, requests } = await setUp();
    const link = 'https://lishogi.org/game/export/abcd1234';
    serve(link, answer('{"error":"Too many requests"}', 429, headers));
    for (const refusal of await Promise.all([refusalOf(get(link)), refusalOf(get(link))])) {
      expect(refusal.message).toContain(`in ${seconds} seconds`);
    }
    serve(link, 'record');
    vi.advanceTimersByTime(seconds * 1000 - 1);
    expect((await refusalOf(get(link))).code).toBe('link-rate-limited');
    expect(requests).toHaveLength(1);
    vi.advanceTimersByTime(1);
    expect(String(await get(link))).toBe('record');
  });
});
