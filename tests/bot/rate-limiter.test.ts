import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RateLimiter } from '../../src/bot/rate-limiter.ts';

function limiterOf(memberRate, serverRate) {
  const clock = { now: 0.1 };
  const limiter = new RateLimiter({ memberRate, serverRate }, () => clock.now);
  const ask = (member, guild) => {
    try {
      limiter.admit(member, guild);
      return 'ok';
    } catch ({ code, message }) {
      return `${code} ${/\d+/.exec(message) ?? 1}`;
    }
  };
  return { clock, ask };
}

test("a member who is refused uses none of the server's allowance, and others keep their own", () => {
  const { ask } = limiterOf(2, 3);
  const answers = [...'aaaabc'].map((member) => ask(member, 'club'));
  expect(answers).toEqual(['ok', 'ok', 'member-rate 30', 'member-rate 30', 'ok', 'server-rate 20']);
  expect([ask('c', 'other'), ask('c', null), ask('c', null)]).toEqual(['ok', 'ok', 'member-rate 30']);
});

test("after any rest, exactly a minute's worth is let in, and the wait that is named is enough", () => {
  const property = fc.property(fc.integer({ min: 1, max: 70 }), fc.nat(1e9), (rate, rest) => {
    const { clock, ask } = limiterOf(rate, 1000);
    ask('a', null);
    clock.now += 60_000 + rest;
    const answers = Array.from({ length: rate + 1 }, () => ask('a', null));
    expect(answers.findIndex((answer) => answer !== 'ok')).toBe(rate);
    clock.now += 1000 * Number(answers[rate].split(' ')[1]);
    expect(ask('a', null)).toBe('ok');
  });
  fc.assert(property, { seed: 1 });
});
