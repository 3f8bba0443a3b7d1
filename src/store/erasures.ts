/** Runs `write`, or gives undefined if its member or server has been erased since the work began. */
export type Keep = <T>(write: () => Promise<T>) => Promise<T | undefined>;

interface Work {
  ids: readonly (string | null)[];
  isErased: boolean;
  writing?: Promise<unknown>;
}

/** Stops work that began before a member or a server was erased from storing their data again. */
export class Erasures {
  readonly #underWay = new Set<Work>();

  /** For slow work that ends by storing something about these members and servers. */
  async guard<T>(ids: Work['ids'], run: (keep: Keep) => Promise<T>): Promise<T> {
    const work: Work = { ids, isErased: false };
    this.#underWay.add(work);
    try {
      return await run(async (write) => {
        if (work.isErased) return undefined;
        const writing = write();
        work.writing = writing;
        return writing;
      });
    } finally {
      this.#underWay.delete(work);
    }
  }

  /** Blocks later writes about `id` by the work under way, and waits for those that have begun. */
  async begin(id: string): Promise<void> {
    const affected = [...this.#underWay].filter(({ ids }) => ids.includes(id));
    for (const work of affected) work.isErased = true;
    await Promise.allSettled(affected.map(({ writing }) => writing));
  }
}
