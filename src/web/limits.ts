// The web board's limits, which docs/web.md states.

/** Of the public address. With the longest token, a link then fits the 512 characters of a Discord button. */
export const MAX_BASE_LENGTH = 100;

export const LIMITS = {
  connections: 4096,
  /** Requests that are being answered, most of them pages that wait for a move. */
  openRequests: 2000,
  /** So that one visitor with a watcher's link cannot shut the players out. */
  openPerAddress: 1000,
  /** A minute. A whole club may share one address. */
  requestsPerAddress: 6000,
  headerBytes: 8192,
  /** For a request's headers and body to arrive. */
  receiveMs: 10_000,
  /** For a connection on which nothing is sent or read. */
  idleMs: 6 * 60_000,
};

export const MAX_BODY_BYTES = 2048;

/** A minute, for each member. */
export const ACTIONS = { match: 240, exercise: 60 };

/** `perMinute` is for each member, or for all who use one public link together. */
export const WHAT_IF = { perMinute: 20, plies: 60, atOnce: 2, waiting: 20, deadlineMs: 60_000 };

export const REVIEWS = { atOnce: 4, waiting: 100, cached: 50, cachedMs: 60_000 };
