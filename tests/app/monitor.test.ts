import { expect, onTestFinished, test } from 'vitest';
import { Monitor } from '../../src/app/monitor.ts';
import { createLog } from '../../src/shared/log.ts';
import { queueFull } from '../../src/usi/errors.ts';
import { requestAfter, scriptedPool, TICKET } from '../support/engines.ts';

async function start(checks = {}, healthPort = undefined) {
  const monitor = new Monitor('bot', { healthHost: '127.0.0.1', healthPort }, createLog('silent'));
  onTestFinished(() => monitor.close());
  const port = await monitor.listen(checks);
  return { monitor, port, get: (path) => fetch(`http://127.0.0.1:${port}${path}`) };
}

test('health names each part that fails, by its code alone', async () => {
  const { get } = await start({
    well: async () => {},
    refusing: () => Promise.reject(queueFull()),
    broken: () => Promise.reject(new Error('a secret')),
    unready: () => false,
  });
  const response = await get('/health');
  const checks = { well: 'ok', refusing: 'engines-busy', broken: 'failed', unready: 'failed' };
  expect([response.status, await response.json()]).toEqual([503, { ok: false, checks }]);
  expect((await get('/')).status).toBe(404);
});

test('searches are counted by how they ended', async () => {
  const { monitor, get } = await start();
  const searcher = monitor.meter(scriptedPool().pool);
  await Promise.allSettled([
    searcher.search(requestAfter(), { ...TICKET, priority: 'match' }),
    searcher.search(requestAfter('', { options: { Colour: 'red' } }), TICKET),
    searcher.search(requestAfter(), { ...TICKET, signal: AbortSignal.abort() }),
  ]);
  expect((await (await get('/metrics')).text()).split('\n')).toEqual(
    expect.arrayContaining([
      'kiryoku_searches_total{priority="match",outcome="ok"} 1',
      'kiryoku_searches_total{priority="report",outcome="engine-unsupported"} 1',
      'kiryoku_searches_total{priority="report",outcome="withdrawn"} 1',
      'kiryoku_searches_open{priority="report"} 0',
      'kiryoku_search_seconds_count{priority="match"} 1',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
});

test('a port in use stops only a process that asked for it', async () => {
  const [first, second] = [await start(), await start()];
  expect(second.port).not.toBe(first.port);
  expect((await second.get('/health')).status).toBe(200);
  await expect(start({}, first.port)).rejects.toThrow(/EADDRINUSE.*KIRYOKU_HEALTH_PORT/);
});
