import type { KeyvStoreAdapter } from 'keyv';

export const NAMESPACE = 'kiryoku';

/** keyv's storage. Keys start with the namespace, and a value is keyv's JSON of `{ value, expires }`. */
export interface Adapter extends KeyvStoreAdapter {
  /** Every key and value, expired or not, a few at a time. */
  entries(): AsyncIterable<[key: string, json: string]>;
  /** Also releases the store's lock, if this adapter has it. */
  disconnect(): Promise<void>;
}
