import type Keyv from 'keyv';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';

export interface CollectionFormat<T> {
  name: string;
  /** The first turns a value of version 1 into version 2, and so on: adding one is how the version rises. */
  upgrades: readonly ((old: unknown) => unknown)[];
  /** Counted from a value's last write. Without it or `expiresAt`, values are kept for good. */
  lifetimeMs?: number;
  /** For a value that a later write must not prolong. In milliseconds since 1970. */
  expiresAt?(value: T): number;
}

interface Envelope {
  version: number;
  data: unknown;
}

/** Plain JSON values of one type, by key. */
export class Collection<T> {
  readonly #lastUpdates = new Map<string, Promise<unknown>>();

  constructor(
    private readonly keyv: Keyv,
    private readonly format: CollectionFormat<T>,
  ) {}

  get #version(): number {
    return this.format.upgrades.length + 1;
  }

  async get(key: string): Promise<T | undefined> {
    const stored = await this.keyv.get<Envelope>(this.#path(key));
    if (!stored) return undefined;
    if (stored.version > this.#version) {
      throw new Refusal('newer-data', TEXT.store.newerData);
    }
    return this.format.upgrades.slice(stored.version - 1).reduce((data, upgrade) => upgrade(data), stored.data) as T;
  }

  async set(key: string, value: T): Promise<void> {
    await this.update(key, () => value);
  }

  async delete(key: string): Promise<void> {
    await this.update(key, () => undefined);
  }

  /**
   * Replaces a value with what `change` makes of it; undefined deletes it, and a throw leaves it alone.
   * keyv has no transactions, so the updates of a key run one after another.
   */
  update<Next extends T | undefined>(
    key: string,
    change: (value: T | undefined) => Next | Promise<Next>,
  ): Promise<Next> {
    const run = async () => {
      const data = await change(await this.get(key));
      const life = data === undefined ? 0 : this.#lifeOf(data);
      if (life !== undefined && life <= 0) await this.keyv.delete(this.#path(key));
      else await this.keyv.set<Envelope>(this.#path(key), { version: this.#version, data }, life);
      return data;
    };
    const update = (this.#lastUpdates.get(key) ?? Promise.resolve()).then(run, run).finally(() => {
      if (this.#lastUpdates.get(key) === update) this.#lastUpdates.delete(key);
    });
    this.#lastUpdates.set(key, update);
    return update;
  }

  #lifeOf(value: T): number | undefined {
    const { expiresAt, lifetimeMs } = this.format;
    return expiresAt ? expiresAt(value) - Date.now() : lifetimeMs;
  }

  #path(key: string): string {
    return `${this.format.name}:${key}`;
  }
}
