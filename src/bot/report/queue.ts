import { type Localized, TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Searcher } from '../../usi/search.ts';

/** One report runs per engine. The minimum lets a short game pass a long one; the maximum protects the engines' queue. */
const AT_ONCE = { least: 2, most: 128 };
const MAX_PER_MEMBER = 10;
const DEADLINE_MS = 60 * 60 * 1000;
/** Until some reports have been timed. */
const FIRST_GUESS_MS = 10_000;

/** A report's place in the queue, from the request until it is posted. */
export interface QueueSlot {
  /** Aborts with a Refusal at the deadline or at shutdown. */
  readonly signal: AbortSignal;
  /** Gets in line, and resolves when the analysis may start. */
  wait(): Promise<void>;
  /** From 1, or null when not in line. */
  place(): number | null;
  leave(): void;
}

interface Entry {
  readonly owner: string;
  readonly controller: AbortController;
  start?: () => void;
  startedAt?: number;
}

/** The reports under way. Members take turns, each with one report at a time. */
export class ReportQueue {
  /** Each member's reports, oldest first. The member who was served longest ago comes first. */
  readonly #members = new Map<string, Entry[]>();
  #usualMs = FIRST_GUESS_MS;
  #isClosed = false;

  constructor(
    private readonly limit: number,
    private readonly engines: Pick<Searcher, 'size'> = {},
  ) {}

  /** Refuses at once when there is no room. */
  join(owner: string): QueueSlot {
    const own = this.#members.get(owner) ?? [];
    const count = this.#entries().length;
    if (this.#isClosed) throw stopping();
    const wait = this.likelyWait(count);
    if (count >= this.limit) throw new Refusal('queue-full', TEXT.queue.full(count, wait));
    if (own.length >= MAX_PER_MEMBER) throw new Refusal('too-many-reports', TEXT.queue.tooMany(own.length, wait));

    const entry: Entry = { owner, controller: new AbortController() };
    this.#members.set(owner, [...own, entry]);
    const { signal } = entry.controller;
    const giveUp = () => entry.controller.abort(new Refusal('report-too-slow', TEXT.queue.tooSlow));
    const deadline = setTimeout(giveUp, DEADLINE_MS).unref();
    return {
      signal,
      wait: () =>
        new Promise((resolve, reject) => {
          signal.throwIfAborted();
          signal.addEventListener('abort', () => reject(signal.reason));
          entry.start = resolve;
          this.#startNext();
        }),
      place: () => this.#line().indexOf(entry) + 1 || null,
      leave: () => {
        clearTimeout(deadline);
        this.#remove(entry);
      },
    };
  }

  /** How long this many reports are likely to take. */
  likelyWait(reports: number): Localized {
    const seconds = (Math.ceil(reports / this.#atOnce) * this.#usualMs) / 1000;
    const tens = Math.ceil(seconds / 10) * 10;
    return tens <= 90 ? TEXT.queue.aboutSeconds(tens) : TEXT.queue.aboutMinutes(Math.round(seconds / 60));
  }

  /** Refuses every report that is under way, and all later ones. */
  close(): void {
    this.#isClosed = true;
    for (const { controller } of this.#entries()) controller.abort(stopping());
  }

  get #atOnce(): number {
    return Math.min(AT_ONCE.most, Math.max(AT_ONCE.least, this.engines.size ?? 1));
  }

  #entries(): Entry[] {
    return [...this.#members.values()].flat();
  }

  /** Those who wait, in the order in which they will start: everyone's first report, then everyone's second. */
  #line(): Entry[] {
    return [...this.#members.values()]
      .flatMap((own) => [...own.filter(isRunning), ...own.filter(isWaiting)].map((entry, round) => ({ entry, round })))
      .sort((a, b) => a.round - b.round)
      .map(({ entry }) => entry)
      .filter(isWaiting);
  }

  #startNext(): void {
    const running = this.#entries().filter(isRunning);
    const next = this.#line().find((entry) => running.every(({ owner }) => owner !== entry.owner));
    if (!next || running.length >= this.#atOnce) return;
    next.startedAt = performance.now();
    next.start?.();
    // Workers may have been added since the last one started.
    this.#startNext();
  }

  #remove(entry: Entry): void {
    const { owner, startedAt } = entry;
    const rest = this.#members.get(owner)?.filter((other) => other !== entry) ?? [];
    if (startedAt !== undefined) this.#usualMs += (performance.now() - startedAt - this.#usualMs) / 4;
    // Deleting first sends a member who has been served to the back.
    if (startedAt !== undefined || rest.length === 0) this.#members.delete(owner);
    if (rest.length > 0) this.#members.set(owner, rest);
    this.#startNext();
  }
}

const isRunning = ({ startedAt }: Entry) => startedAt !== undefined;
const isWaiting = (entry: Entry) => entry.start !== undefined && !isRunning(entry);

const stopping = () => new Refusal('stopping', TEXT.queue.stopping);
