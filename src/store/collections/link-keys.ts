import type { Definition } from '../collection.ts';

export const LINK_HOURS = 24;
export const LINK_MS = LINK_HOURS * 60 * 60 * 1000;

/** By member: the random key that signs their links to the web board. It is written again with each new link. */
export const linkKeys: Definition<string> = {
  name: 'link-keys',
  upgrades: [],
  lifetimeMs: () => LINK_MS,
  member: {
    erase: (store, memberId) => store.collection(linkKeys).delete(memberId),
    exportAs: 'hasWebLinks',
    // The key itself would let whoever reads the export move the member's pieces.
    read: async (store, memberId) => ((await store.collection(linkKeys).get(memberId)) ? true : undefined),
  },
  server: { erase: 'none' },
};
