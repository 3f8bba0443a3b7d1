import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadProfile } from '../../../src/usi/profile.ts';
import { HEARTBEAT_MS } from '../../../src/usi/workers/connection.ts';
import { identityOf } from '../../../src/usi/workers/protocol.ts';
import { QueueWorker } from '../../../src/usi/workers/queue.ts';
import { RemoteSearcher } from '../../../src/usi/workers/searcher.ts';
import { poolOf, requestAfter, SCRIPTED, TICKET, temporaryFolder } from '../../support/engines.ts';
import { startRedis, testWithRedis } from '../../support/redis.ts';
import { refusalOf } from '../../support/sites.ts';

const PROFILE = loadProfile(SCRIPTED);
const PATIENT = { timeout: 60_000 };

/** Searches that differ, so that no cache answers one, and that say whose they are. */
const numbered = (Bonus) => requestAfter('', { options: { Bonus } });
const range = (from, length) => Array.from({ length }, (_, index) => from + index);
const bonusOf = ({ lines }) => lines[0].score.cp;

function searcherAt({ url }, options = {}) {
  const searcher = new RemoteSearcher(PROFILE, url, { graceMs: 60_000, ...options });
  onTestFinished(() => searcher.close());
  return searcher;
}

/** A worker in this process. It notes each search that it begins, and can be held up there. */
async function workerAt({ url }, profile = PROFILE) {
  const pool = poolOf(profile);
  const begun = [];
  const priorities = new Set();
  let gate = Promise.resolve();
  const search = async (request, ticket) => {
    begun.push(request.options?.Bonus);
    priorities.add(ticket.priority);
    await gate;
    return pool.search(request, ticket);
  };
  const worker = new QueueWorker({ search }, url, { identity: await identityOf(profile), engines: 1 });
  const beat = setInterval(() => worker.heartbeat().catch(() => {}), HEARTBEAT_MS / 4);
  onTestFinished(() => {
    clearInterval(beat);
    return worker.drain();
  });
  await worker.heartbeat();
  const hold = () => {
    let release: () => void;
    gate = new Promise((resolve) => {
      release = resolve;
    });
    return release;
  };
  return { begun, priorities, hold };
}

async function jobsIn(redis, count) {
  const jobs = async () => (await redis.call('KEYS', 'kiryoku-queue:*:????????-????-????-????-????????????')).length;
  await expect.poll(jobs, PATIENT).toBe(count);
}

testWithRedis('a match goes first, members take turns, and quick searches share jobs', async () => {
  const redis = await startRedis();
  const [searcher, { begun, hold }] = [searcherAt(redis), await workerAt(redis)];
  const ask = (bonus, owner, priority = 'report') => searcher.search(numbered(bonus), { owner, priority });
  const release = hold();
  const greedy = range(100, 200).map((bonus) => ask(bonus, 'greedy'));
  await expect.poll(() => begun, PATIENT).toEqual([100]);
  const others = [...range(1, 3).map((bonus) => ask(bonus, 'modest')), ask(9, 'player', 'match')];
  await jobsIn(redis, 3);
  release();

  expect((await Promise.all([...others, ...greedy])).map(bonusOf)).toEqual([1, 2, 3, 9, ...range(100, 200)]);
  expect(begun.slice(0, 9)).toEqual([100, 9, 101, 102, 1, 103, 2, 104, 3]);
  expect(Number(await redis.call('GET', `kiryoku-queue:${await identityOf(PROFILE)}:id`))).toBeLessThan(begun.length);
  await jobsIn(redis, 0);
});

testWithRedis('the cache, the bound, withdrawal and refusals work as they do when embedded', async () => {
  const redis = await startRedis();
  const [searcher, { begun, hold }] = [searcherAt(redis, { capacity: 3 }), await workerAt(redis)];
  expect(await searcher.search(numbered(1), TICKET)).toEqual(await searcher.search(numbered(1), TICKET));

  const release = hold();
  const withdrawal = new AbortController();
  const ask = (bonus) => searcher.search(numbered(bonus), { ...TICKET, signal: withdrawal.signal }).catch((why) => why);
  // Alone, or on a fast machine the next would share its job, which runs to its end once begun.
  const asked = [ask(2)];
  await expect.poll(() => begun, PATIENT).toEqual([1, 2]);
  asked.push(...[3, 4, 5].map(ask));
  expect(await ask(7)).toMatchObject({ code: 'engines-busy' });
  await jobsIn(redis, 2);
  withdrawal.abort('changed my mind');
  expect(await Promise.all(asked)).toEqual(Array(4).fill('changed my mind'));
  await jobsIn(redis, 1);
  release();
  await searcher.search(numbered(6), TICKET);
  expect(begun).toEqual([1, 2, 6]);

  const unknown = requestAfter('', { options: { Colour: 'red' } });
  const [remote, embedded] = await Promise.all(
    [searcher, poolOf(PROFILE)].map((each) => refusalOf(each.search(unknown, TICKET))),
  );
  expect([remote.code, remote.text]).toEqual([embedded.code, embedded.text]);
});

testWithRedis('searches outlive a restart of Redis, even one that loses their jobs', async () => {
  const redis = await startRedis();
  const [searcher, { begun, hold }] = [searcherAt(redis), await workerAt(redis)];
  const release = hold();
  const asked = range(1, 20).map((bonus) => searcher.search(numbered(bonus), TICKET));
  await expect.poll(() => begun, PATIENT).toEqual([1]);
  await redis.call('FLUSHALL');
  await redis.kill();
  release();
  await redis.start();
  expect((await Promise.all(asked)).map(bonusOf)).toEqual(range(1, 20));
});

testWithRedis('no Redis, no worker and an unlike worker are each refused, until the right one comes', async () => {
  const redis = await startRedis();
  await redis.kill();
  const faults = [];
  const searcher = searcherAt(redis, { graceMs: 0, onFault: ({ code }) => faults.push(code) });
  const ask = () => searcher.search(numbered(1), TICKET).catch(({ message }) => message);
  await searcher.check();
  expect(await ask()).toMatch(/Redis.*ECONNREFUSED/);

  await redis.start();
  await expect.poll(ask, PATIENT).toMatch(/start `kiryoku worker`/);
  await expect(searcher.check({ now: true })).rejects.toMatchObject({ code: 'no-worker' });

  const unlike = await workerAt(redis, { ...PROFILE, options: { Bonus: 5 } });
  await expect.poll(ask, PATIENT).toMatch(/right engine/);
  expect(faults).toEqual(['redis-unavailable']);

  await workerAt(redis);
  await expect.poll(ask, PATIENT).toHaveProperty('bestMove');
  expect(unlike.begun).toEqual([]);
});

test("an engine's identity follows its program, models and profile, but not its folder or log", async () => {
  const identityWith = (files = {}, changes = {}) => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'eval'));
    const profile = JSON.parse(readFileSync('engines/yaneuraou.example.json', 'utf8'));
    profile.options.DebugLog = '{profile}/debug.txt';
    const all = { YaneuraOu: 'a', 'eval/nn.bin': 'a', 'profile.json': JSON.stringify({ ...profile, ...changes }) };
    for (const [name, text] of Object.entries({ ...all, ...files })) writeFileSync(join(folder, name), text);
    return identityOf(loadProfile(join(folder, 'profile.json')));
  };
  expect(await identityWith({ 'debug.txt': 'chatter' }, { searchSeconds: 99 })).toBe(await identityWith());
  const unlike = [
    identityWith(),
    identityWith({ YaneuraOu: 'b' }),
    identityWith({ 'eval/nn.bin': 'b' }),
    identityWith({}, { pawnValue: 90 }),
    identityWith({}, { middle: { nodes: 1234 } }),
    identityWith({}, { options: { EvalDir: 'eval', Threads: 2 } }),
  ];
  expect(new Set(await Promise.all(unlike)).size).toBe(unlike.length);
});

testWithRedis('background searches go last, and reach a worker under a priority that older ones know', async () => {
  const redis = await startRedis();
  const [searcher, { begun, priorities, hold }] = [searcherAt(redis), await workerAt(redis)];
  const ask = (bonus, priority) => searcher.search(numbered(bonus), { owner: 'member', priority });
  const release = hold();
  const asked = range(1, 3).map((bonus) => ask(bonus, 'background'));
  await expect.poll(() => begun, PATIENT).toEqual([1]);
  asked.push(ask(9, 'report'));
  await jobsIn(redis, 3);
  release();
  await Promise.all(asked);
  expect(begun).toEqual([1, 9, 2, 3]);
  expect([...priorities]).toEqual(['report']);
});
