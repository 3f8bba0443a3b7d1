// What those who ask and those who work agree on.
import type { Parcel } from '../../parcel.ts';
import type { SearchRequest, SearchResult, Ticket } from '../search.ts';

/** Part of an engine's identity, so raising it keeps unlike versions apart. */
export const PROTOCOL = 1;

/** Not under the store's `kiryoku:`, since nothing here is worth a backup. */
export const QUEUE_PREFIX = 'kiryoku-queue';

/** A job: searches for one engine to make in turn. It names no member. */
export interface Order {
  requests: SearchRequest[];
  priority: Ticket['priority'];
  /** The channel on which the answer is published. */
  replyTo: string;
}

export interface Answer {
  jobId: string;
  results: Parcel<SearchResult>[];
  /** How long the searches took. */
  milliseconds: number;
}
