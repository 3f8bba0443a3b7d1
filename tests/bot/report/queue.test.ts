import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { ReportQueue } from '../../../src/bot/report/queue.ts';

afterEach(() => vi.useRealTimers());

/** Each name is a report, and its first letter is the member. */
function fill(names: string[]) {
  const queue = new ReportQueue(100);
  const started = [];
  const turns = Object.fromEntries(names.map((name) => [name, queue.join(name[0])]));
  for (const name of names) turns[name].wait().then(() => started.push(name));
  return { turns, started };
}

test('a member with many games does not hold up the others', async () => {
  const { turns, started } = fill(['a1', 'a2', 'a3', 'b1', 'c1', 'd1']);
  expect(Object.values(turns).map((turn) => turn.place())).toEqual([null, 3, 4, null, 1, 2]);
  for (let done = 0; done < 6; done++) {
    await setImmediate();
    turns[started[done]].leave();
  }
  expect(started).toEqual(['a1', 'b1', 'c1', 'd1', 'a2', 'a3']);
});

test('in any order of finishing, all start, with no slot idle and no member in two', async () => {
  const members = fc.array(fc.constantFrom('a', 'b', 'c', 'd'), { maxLength: 10 });
  await fc.assert(
    fc.asyncProperty(members, fc.infiniteStream(fc.nat()), async (owners, picks) => {
      const { turns, started } = fill(owners.map((owner, index) => owner + index));
      const left = new Set(Object.keys(turns));
      while (left.size > 0) {
        await setImmediate();
        const running = started.filter((name) => left.has(name));
        const present = new Set([...left].map((name) => name[0]));
        expect(new Set(running.map((name) => name[0])).size).toBe(running.length);
        expect(running).toHaveLength(Math.min(2, present.size));
        const finished = running[picks.next().value % running.length];
        left.delete(finished);
        turns[finished].leave();
      }
    }),
    { seed: 1 },
  );
});

test('is bounded for each member and in all, until someone leaves', () => {
  const queue = new ReportQueue(11);
  const [first] = Array.from({ length: 10 }, () => queue.join('a'));
  expect(() => queue.join('a')).toThrow(/already have 10/);
  queue.join('b');
  expect(() => queue.join('c')).toThrow(/full.*about 60 seconds/);
  first.leave();
  expect(queue.join('c').place()).toBeNull();
});

test('the likely wait follows how long reports really take', async () => {
  vi.useFakeTimers();
  const queue = new ReportQueue(1);
  for (let count = 0; count < 20; count++) {
    const turn = queue.join('a');
    await turn.wait();
    vi.advanceTimersByTime(60_000);
    turn.leave();
  }
  expect(queue.likelyWait(10)).toEqual({ en: 'about 5 minutes', ja: '約5分' });
});

test('nobody waits past an hour', async () => {
  vi.useFakeTimers();
  const queue = new ReportQueue(2);
  await queue.join('a').wait();
  const waiting = queue.join('a').wait();
  vi.advanceTimersByTime(3_600_000);
  await expect(waiting).rejects.toMatchObject({ code: 'report-too-slow' });
});

test('as many reports run as there are engines, and more once workers join', async () => {
  const engines = { size: 3 };
  const queue = new ReportQueue(100, engines);
  const turns = [...'abcdefgh'].map((member) => queue.join(member));
  let started = 0;
  for (const turn of turns) turn.wait().then(() => started++);
  await setImmediate();
  expect(started).toBe(3);
  engines.size = 6;
  turns[0].leave();
  await setImmediate();
  expect(started).toBe(7);
});
