import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EvaluationCache, FairQueue } from '../../src/usi/pool.ts';
import { requestAfter, TICKET } from '../support/engines.ts';

test('matches go first and background work last, owners take turns, and each keeps its order', () => {
  const order = ['match', 'report', 'background'];
  const tickets = fc.record({ owner: fc.constantFrom('a', 'b', 'c'), priority: fc.constantFrom(...order) });
  const property = fc.property(fc.array(tickets, { maxLength: 30, size: 'max' }), (pushed) => {
    const queue = new FairQueue(30);
    const items = pushed.map((ticket, index) => {
      const turn = pushed.slice(0, index).filter((t) => t.owner === ticket.owner && t.priority === ticket.priority);
      return { ticket, round: turn.length + 100 * order.indexOf(ticket.priority) };
    });
    for (const item of items) queue.push(item.ticket, item);
    const served = items.map(() => queue.shift());
    expect(new Set(served).size).toBe(items.length);
    expect(served.map(({ round }) => round)).toEqual(items.map(({ round }) => round).sort((a, b) => a - b));
    expect(queue.shift()).toBeUndefined();
  });
  fc.assert(property, { seed: 1 });
});

test('a queue that is full of reports still takes a match, and a withdrawal makes room', () => {
  const queue = new FairQueue(1);
  queue.push(TICKET, 'first');
  expect(() => queue.push(TICKET, 'second')).toThrow('too much work');
  queue.push({ ...TICKET, priority: 'match' }, 'move');
  queue.remove(TICKET, 'first');
  queue.push(TICKET, 'third');
  expect([queue.shift(), queue.shift(), queue.shift()]).toEqual(['move', 'third', undefined]);
});

test('the cache tells requests apart, skips searches by time, and drops the oldest when full', () => {
  const cache = new EvaluationCache(1000);
  const result = { bestMove: '7g7f', lines: [] };
  const options = { A: 1, B: 2 };
  cache.set(requestAfter('', { options }), result);
  expect(cache.get(requestAfter('', { multiPv: 1, options: { B: 2, A: 1 } }))).toEqual(result);
  for (const change of [{ options: {} }, { multiPv: 2 }, { searchMoves: ['7g7f'] }, { limit: { depth: 1 } }]) {
    expect(cache.get(requestAfter('', { options, ...change }))).toBeUndefined();
  }

  const timed = requestAfter('', { limit: { milliseconds: 5 } });
  cache.set(timed, result);
  expect(cache.get(timed)).toBeUndefined();

  for (let nodes = 2; nodes < 12; nodes++) cache.set(requestAfter('', { limit: { nodes } }), result);
  expect(cache.get(requestAfter('', { options }))).toBeUndefined();
  expect(cache.get(requestAfter('', { limit: { nodes: 11 } }))).toEqual(result);
});
