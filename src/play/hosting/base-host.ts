import type { Log } from '../../shared/log.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import { abandonMatch, loseOnTime, secondsAllowed } from '../match/match.ts';
import { isCorrespondence } from '../match/terms.ts';
import { outOfDate } from '../match/turns.ts';
import { type Hosted, type PostedBoard, revised } from './hosted-match.ts';
import { INDEX_SHARDS, MatchSlot, type SlotStore } from './match-slot.ts';
import { type MatchTask, TaskScheduler } from './scheduler.ts';

const TICK_MS = 1000;

/** Shows a match, `seconds` into the turn, and gives any board that it posted. The clock starts when it resolves. */
export type Show<M> = (match: M, seconds: number) => Promise<PostedBoard | undefined>;

export type SaveReportMessage = (messageId: string) => Promise<void>;

/** Posts the results of background tasks. After a kill, either method may be called again for the same match. */
export interface MatchOutput<M> {
  show: Show<M>;
  /** Called when the end has been shown. The match is deleted once this resolves. */
  conclude(match: M, saveReportMessage: SaveReportMessage): Promise<void>;
}

/** What every kind of match needs: each change is stored and then shown, and clocks and reports run in the background. */
export abstract class BaseHost<M extends Hosted> {
  protected readonly slots = new Map<string, MatchSlot<M>>();
  readonly #tasks = new TaskScheduler();
  readonly #running = new Set<Promise<void>>();
  #output?: MatchOutput<M>;
  #ticker?: NodeJS.Timeout;
  #isReachable = true;
  #secondsUnheard = () => 0;

  constructor(
    private readonly store: SlotStore<M>,
    private readonly log: Log,
  ) {}

  async load(): Promise<void> {
    const shards = await Promise.all(INDEX_SHARDS.map((shard) => this.store.matchIndex.get(shard)));
    for (const key of shards.flatMap((keys) => keys ?? [])) {
      const matches = (await this.store.matches.get(key))?.map((match) =>
        match.outcome ? match : this.resumed(match),
      );
      const slot = new MatchSlot(key, this.store, matches);
      if (matches) this.slots.set(key, slot);
      else await slot.clear();
    }
  }

  /**
   * Starts the background tasks: engine replies, clocks and reports. `secondsUnheard` is how long it is since members
   * were known to be able to reach the bot. Nobody loses on time in those seconds, as they may have to be given back.
   */
  open(output: MatchOutput<M>, secondsUnheard = () => 0): void {
    this.#secondsUnheard = secondsUnheard;
    this.#output = output;
    this.#ticker = setInterval(() => this.#runAllDueTasks(), TICK_MS).unref();
    this.#runAllDueTasks();
  }

  /** Waits for the running tasks. The next start finds the rest in the store. */
  async close(): Promise<void> {
    clearInterval(this.#ticker);
    this.#output = undefined;
    await Promise.all(this.#running);
  }

  /** Every clock stops while members cannot reach the bot, and gets back the seconds that it took to notice. */
  setReachable(isReachable: boolean, secondsUnnoticed = 0): void {
    this.#isReachable = isReachable;
    for (const slot of this.slots.values()) slot.setReachable(isReachable, secondsUnnoticed);
  }

  /** The time spent on the present move of the match that is stored under `key`. */
  clockAt(key: string): { seconds: number; isRunning: boolean } {
    const slot = this.slots.get(key);
    if (!slot?.current) return { seconds: 0, isRunning: false };
    const isByCalendar = isCorrespondence(slot.current.black.clock);
    return { seconds: this.secondsOf(slot), isRunning: isByCalendar || slot.isClockRunning };
  }

  /** Resolves when what is stored under `key`, or its clock, may have changed. */
  async nextChangeAt(key: string, signal: AbortSignal): Promise<void> {
    await this.slots.get(key)?.nextChange(signal);
  }

  /** After a restart, a match with a running clock is shown again, since the deadline on its board has moved. */
  protected resumed(match: M): M {
    return secondsAllowed(match) < Infinity ? { ...match, isShown: false } : match;
  }

  protected expired(match: M): M {
    return abandonMatch(match);
  }

  /** Spent on the present move. */
  protected secondsOf(slot: MatchSlot<M>): number {
    return slot.seconds;
  }

  /** Called when a slot has no match left. */
  protected drop({ key }: MatchSlot<M>): void {
    this.slots.delete(key);
  }

  protected slotFor(key: string): MatchSlot<M> {
    const slot = this.slots.get(key) ?? new MatchSlot(key, this.store);
    this.slots.set(key, slot);
    return slot;
  }

  /** Stores and shows what `change` makes of the slot's match. It refuses if the match with `id` is no longer under way. */
  protected async change(
    slot: MatchSlot<M> | undefined,
    id: string,
    change: (current: M, seconds: number) => Promise<M> | M,
    show: Show<M>,
    onStored?: () => void,
  ): Promise<void> {
    if (!slot) throw outOfDate();
    await slot.enqueue(async () => {
      await yieldToEventLoop();
      const { current } = slot;
      if (current?.id !== id) throw outOfDate();
      const match = { ...(await change(current, this.secondsOf(slot))), board: current.board, isShown: false };
      await slot.put(match);
      onStored?.();
      await this.continue(slot, match, show);
    });
  }

  /** Shows a stored match. Call it only from the slot's queue. */
  protected async continue(slot: MatchSlot<M>, match: M, show: Show<M>): Promise<void> {
    const board = (await show(match, this.secondsOf(slot))) ?? match.board;
    await slot.put({ ...match, board, isShown: true });
  }

  protected runDueTasks(slot: MatchSlot<M>): void {
    const output = this.#output;
    if (!output || !this.#isReachable || slot.isWaiting) return;
    // This slot may already have been dropped, and replaced by one for a new match.
    if (slot.matches.length === 0 && this.slots.get(slot.key) === slot) this.drop(slot);
    for (const match of slot.matches) {
      const task = this.#tasks.due(match, this.secondsOf(slot) - this.#secondsUnheard());
      if (!task) continue;
      const running: Promise<void> = this.#tasks
        .attempt(match, () => this.#runTask(task, slot, match, output))
        .catch((error) => this.log.warn({ error, task }, 'a match is held up, and will be tried again'))
        .finally(() => this.#running.delete(running));
      this.#running.add(running);
    }
  }

  #runAllDueTasks(): void {
    for (const slot of this.slots.values()) this.runDueTasks(slot);
  }

  /** The slot's queue is empty when this is called, so the first work that it adds finds `match` unchanged. */
  async #runTask(task: MatchTask, slot: MatchSlot<M>, match: M, output: MatchOutput<M>): Promise<void> {
    if (task === 'flag') return this.change(slot, match.id, () => revised(loseOnTime(match)), output.show);
    if (task === 'expire') return this.change(slot, match.id, () => revised(this.expired(match)), output.show);
    if (task === 'continue') return slot.enqueue(() => this.continue(slot, match, output.show));
    // A member may be forgotten during the report. Writing `match` then would restore their data.
    const withLatest = (write: (latest: M) => Promise<void>) =>
      slot.enqueue(async () => {
        const latest = slot.matches.find(({ id }) => id === match.id);
        if (latest) await write(latest);
      });
    const save: SaveReportMessage = (reportMessageId) =>
      withLatest((latest) => slot.put({ ...latest, reportMessageId }));
    if (task === 'report') await output.conclude(match, save);
    await withLatest((latest) => slot.remove(latest));
  }
}
