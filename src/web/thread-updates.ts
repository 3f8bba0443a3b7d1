// A match takes no action until its last board is in Discord, which can be slow. A page need not wait for that.
import { LRUCache } from 'lru-cache';
import type { Show } from '../play/hosting/base-host.ts';
import type { Hosted, PostedBoard } from '../play/hosting/hosted-match.ts';

const MAX_MATCHES = 10_000;

/** The match stays stored as not shown, so if the action that overtook it comes to nothing, the host shows it. */
export class Overtaken extends Error {}

interface Update {
  /** The board that the match had on record when it began. */
  from: string | undefined;
  /** The board that stands in the thread once it is done. */
  board: Promise<PostedBoard | undefined>;
  overtake(): void;
}

/** Posts the boards of pages' actions in order, and skips any that a later action has overtaken. */
export class ThreadUpdates {
  readonly #latest = new LRUCache<string, Update>({ max: MAX_MATCHES });

  /** Lets the match's next action go ahead of the board that is being posted. */
  overtake(matchId: string): void {
    this.#latest.get(matchId)?.overtake();
  }

  through<M extends Hosted>(show: Show<M>): Show<M> {
    return (match, seconds) =>
      new Promise((resolve, reject) => {
        const [before, from] = [this.#latest.get(match.id), match.board?.messageId];
        let isOvertaken = false;
        // The host never heard of a board that an overtaken update posted, and this one must replace it.
        const standing = before && before.from === from ? before.board : Promise.resolve(match.board);
        const posting = standing.then((board) => (isOvertaken ? board : show({ ...match, board }, seconds)));
        const update: Update = {
          from,
          board: posting.catch(() => standing),
          overtake() {
            isOvertaken = true;
            reject(new Overtaken());
          },
        };
        this.#latest.set(match.id, update);
        void posting.then(resolve, reject).then(() => isOvertaken || this.#latest.delete(match.id));
      });
  }
}
