import type { Language } from '../../locales/index.ts';
import { WEEK_MS } from '../../shared/time.ts';
import type { Definition } from '../collection.ts';

/** Where to find a "please wait" message that has not had its answer yet. */
export interface StoredPlaceholder {
  channelId: string;
  messageId?: string;
  token?: string;
  nonce?: string;
  language: Language;
}

/** In shards, by the id of the request. After an outage of a week, nobody is still looking at the message. */
export const placeholders: Definition<Record<string, StoredPlaceholder>> = {
  name: 'placeholders',
  upgrades: [],
  lifetimeMs: () => WEEK_MS,
  member: { erase: 'none' },
  server: { erase: 'none' },
};
