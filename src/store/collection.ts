import type Keyv from 'keyv';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';

/** How a collection's own code reaches the store. */
export interface Collections {
  readonly reportLifetimeMs: number;
  collection<T>(definition: Definition<T>): Collection<T>;
}

type ById<Result> = (store: Collections, id: string) => Result;

/**
 * `none`: it holds nothing of theirs. `indirect`: the code that writes it also erases it, as with an index.
 * `by-key`: their id is the key. Otherwise, a function that finds their data and erases it.
 */
type Erasure = 'none' | 'indirect' | 'by-key' | ById<Promise<unknown>>;

/** `exportAs` is a field of the JSON that /forget sends. A `list` may be spread over several files. */
type MemberData =
  | { erase: 'none' | 'indirect' }
  | { erase: 'by-key'; exportAs: string }
  | { erase: Erasure; exportAs: string; read: ById<Promise<unknown>> }
  | { erase: Erasure; exportAs: string; list: ById<AsyncIterable<unknown>> };

export interface Definition<T> {
  /** The start of its stored keys, so it never changes. */
  name: string;
  /** The first turns a value of version 1 into version 2, and so on. Adding one raises the version. */
  upgrades: readonly ((old: unknown) => unknown)[];
  /** How long a value that is written now is kept. Infinity keeps it until it is deleted. */
  lifetimeMs(store: Collections, key: string, value: T): number;
  member: MemberData;
  server: { erase: Erasure };
}

/** Plain JSON values of one type, by key. */
export class Collection<T> {
  readonly #lastUpdates = new Map<string, Promise<unknown>>();

  constructor(
    private readonly keyv: Keyv,
    private readonly definition: Definition<T>,
    private readonly store: Collections,
  ) {}

  async get(key: string): Promise<T | undefined> {
    const { name, upgrades } = this.definition;
    const stored = await this.keyv.get<{ version: number; data: unknown }>(`${name}:${key}`);
    if (!stored) return undefined;
    if (stored.version > upgrades.length + 1) throw new Refusal('newer-data', TEXT.store.newerData);
    return upgrades.slice(stored.version - 1).reduce((data, upgrade) => upgrade(data), stored.data) as T;
  }

  async set(key: string, value: T): Promise<void> {
    await this.update(key, () => value);
  }

  async delete(key: string): Promise<void> {
    await this.update(key, () => undefined);
  }

  /**
   * Replaces a value with the result of `change`. Undefined deletes it, and a throw leaves it alone.
   * keyv has no transactions, so the updates of a key run one after another.
   */
  update<Next extends T | undefined>(
    key: string,
    change: (value: T | undefined) => Next | Promise<Next>,
  ): Promise<Next> {
    const { name, upgrades, lifetimeMs } = this.definition;
    const run = async () => {
      const data = await change(await this.get(key));
      const ttl = data === undefined ? 0 : lifetimeMs(this.store, key, data);
      const stored = { version: upgrades.length + 1, data };
      if (ttl <= 0) await this.keyv.delete(`${name}:${key}`);
      else await this.keyv.set(`${name}:${key}`, stored, ttl === Infinity ? undefined : ttl);
      return data;
    };
    const update = (this.#lastUpdates.get(key) ?? Promise.resolve()).then(run, run).finally(() => {
      if (this.#lastUpdates.get(key) === update) this.#lastUpdates.delete(key);
    });
    this.#lastUpdates.set(key, update);
    return update;
  }
}
