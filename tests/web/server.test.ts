import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';
import { Hono } from 'hono';
import { expect, onTestFinished, test } from 'vitest';
import { limitBody, WebServer } from '../../src/web/server.ts';
import { log } from '../support/club.ts';

async function start(options = {}) {
  const waiting = [];
  const api = new Hono()
    .get('/wait', (context) => new Promise((resolve) => waiting.push(() => resolve(context.text('done')))))
    .get('/bug', () => Promise.reject(new Error('a secret')))
    .post('/echo', limitBody(100), async (context) => context.text(await context.req.text()));
  const server = new WebServer(api, { log, ...options });
  const port = await server.listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  const ask = (path, init?) => fetch(`http://127.0.0.1:${port}${path}`, init);
  return { port, ask, waiting, statusOf: async (path, init?) => (await ask(path, init)).status };
}

test('every answer forbids referrers, frames and anything from elsewhere, and a bug tells nothing', async () => {
  const { ask } = await start();
  for (const path of ['/', '/assets/page.js', '/api/bug', '/nothing', '/assets/..%2f..%2fpackage.json']) {
    const response = await ask(path);
    const policy = response.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/);
    expect(policy).not.toContain('unsafe');
    expect(response.headers.get('referrer-policy')).toBe('no-referrer');
    expect(response.headers.get('x-content-type-options')).toBe('nosniff');
    expect(await response.text()).not.toMatch(/a secret|"dependencies"/);
  }
  expect((await ask('/api/ping')).headers.get('cache-control')).toBe('no-store');
});

test('a path in the public address may be left on or taken off by the proxy', async () => {
  const { ask, statusOf } = await start({ basePath: '/club/shogi' });
  for (const base of ['', '/club/shogi']) {
    const [, script] = /<script src="(.*?)"/.exec(await (await ask(`${base}/`)).text());
    expect([await statusOf(`${base}/${script}`), await statusOf(`${base}/api/ping`)]).toEqual([200, 200]);
  }
});

test('a body or headers over the limit are refused, in the language of the browser', async () => {
  const { ask, statusOf } = await start();
  expect(await statusOf('/api/echo', { method: 'POST', body: 'x'.repeat(100) })).toBe(200);
  const refused = await ask('/api/echo', {
    method: 'POST',
    body: 'x'.repeat(101),
    headers: { 'Accept-Language': 'ja,en' },
  });
  expect([refused.status, (await refused.json()).message]).toEqual([413, expect.stringContaining('上限の100バイト')]);
  const body = new Blob(['x'.repeat(5000)]).stream();
  expect(await statusOf('/api/echo', { method: 'POST', body, duplex: 'half' })).toBe(413);
  expect(await statusOf('/', { headers: { Cookie: 'x'.repeat(9000) } })).toBe(431);
});

test('past the limits of open requests, for one address and for all, others are refused until one ends', async () => {
  const { statusOf, waiting } = await start({ limits: { openRequests: 2, openPerAddress: 1 } });
  const from = (address, path) => statusOf(`/api/${path}`, { headers: { 'X-Forwarded-For': address } });
  const held = [from('192.0.2.1', 'wait')];
  await expect.poll(() => waiting.length).toBe(1);
  expect([await from('192.0.2.1', 'ping'), await from('192.0.2.2', 'ping')]).toEqual([503, 200]);
  held.push(from('192.0.2.2', 'wait'));
  await expect.poll(() => waiting.length).toBe(2);
  expect(await from('192.0.2.3', 'ping')).toBe(503);
  for (const end of waiting) end();
  expect([...(await Promise.all(held)), await from('192.0.2.1', 'ping')]).toEqual([200, 200, 200]);
});

test('each address has its own allowance, and only what the proxy wrote is believed', async () => {
  const { statusOf } = await start({ limits: { requestsPerAddress: 2 } });
  const from = (addresses) => statusOf('/api/ping', { headers: { 'X-Forwarded-For': addresses } });
  const statuses = [];
  for (const each of ['192.0.2.1', 'a, 192.0.2.1', 'b, 192.0.2.1', '192.0.2.2']) statuses.push(await from(each));
  expect(statuses).toEqual([200, 200, 429, 200]);
});

test('a request that never finishes is ended, and a connection past the limit is dropped', async () => {
  const { port } = await start({ limits: { connections: 1, receiveMs: 1000 } });
  const slow = connect(port, '127.0.0.1');
  await once(slow, 'connect');
  slow.write('POST /api/echo HTTP/1.1\r\nHost: x\r\nContent-Length: 50\r\n\r\nhalf');
  const extra = connect(port, '127.0.0.1');
  expect(await extra.toArray()).toEqual([]);
  expect(String(await slow.toArray())).toMatch(/^HTTP\/1.1 408/);
});

test('on loopback it answers to no other name', async () => {
  const { port } = await start({ isLocal: true });
  const statusFor = async (Host) =>
    (await once(get({ host: '127.0.0.1', port, headers: { Host } }), 'response'))[0].statusCode;
  const names = [`localhost:${port}`, `127.0.0.1:${port}`, `site.example:${port}`, 'localhost.site.example'];
  expect(await Promise.all(names.map(statusFor))).toEqual([200, 200, 403, 403]);
});

test('a port that is taken is named', async () => {
  const { port } = await start();
  await expect(new WebServer(new Hono(), { log }).listen(port, '127.0.0.1')).rejects.toThrow(`port ${port} of`);
});
