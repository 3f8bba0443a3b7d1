import { expect, test, vi } from 'vitest';
import { actOn } from '../../../src/bot/match/posting.ts';
import { MatchHost } from '../../../src/play/hosting/host.ts';
import { AOI, fakeClock, log, tempStore } from '../../support/club.ts';
import { firstMoveSearcher, matchWith } from '../../support/play.ts';

/** Sends a move while the store's writes are held back. Its acknowledgement fails, so that no board is drawn. */
async function moveWithSlowStore() {
  const { store } = tempStore();
  const matches = new MatchHost(store, firstMoveSearcher, log);
  const make = async () => ({ ...matchWith({ opponent: 'full' }), memberId: AOI });
  await matches.start(AOI, make, async () => {});
  fakeClock(Date.now(), ['setTimeout', 'clearTimeout']);
  const update = store.matches.update.bind(store.matches);
  const acknowledge = vi.fn(() => Promise.reject(new Error('no Discord')));
  let ended: Promise<unknown>;
  const write = await new Promise((reached) => {
    vi.spyOn(store.matches, 'update').mockImplementationOnce(
      (...args) => new Promise((resolve) => reached(() => resolve(update(...args)))),
    );
    const move = { kind: 'move', usi: '7g7f' };
    ended = actOn(matches.current(AOI), move, { asker: { id: '1' }, acknowledge }, { matches, log });
  });
  async function finish() {
    write();
    await expect(ended).rejects.toThrow('no Discord');
  }
  return { acknowledge, finish };
}

test('a move is not acknowledged while it is being stored', async () => {
  const { acknowledge, finish } = await moveWithSlowStore();
  vi.advanceTimersByTime(99);
  expect(acknowledge).not.toHaveBeenCalled();
  await finish();
  expect(acknowledge).toHaveBeenCalledOnce();
});

test('a stalled store delays the acknowledgement by 100 ms at most', async () => {
  const { acknowledge, finish } = await moveWithSlowStore();
  vi.advanceTimersByTime(100);
  expect(acknowledge).toHaveBeenCalledOnce();
  await finish();
  expect(acknowledge).toHaveBeenCalledOnce();
});
