import type { TimeControl } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';

function clock(minutes: number, byoyomiSeconds: number, name: Localized) {
  const control: TimeControl = { mainSeconds: 60 * minutes, byoyomiSeconds, incrementSeconds: 0 };
  return { name, control };
}

/** The keys are stored with matches and typed in commands, so they never change. */
export const CLOCKS = {
  none: { name: TEXT.clocks.none, control: undefined },
  '3m': clock(3, 0, TEXT.clocks['3m']),
  '10m': clock(10, 0, TEXT.clocks['10m']),
  '20m': clock(20, 0, TEXT.clocks['20m']),
  '30m': clock(30, 0, TEXT.clocks['30m']),
  '10m+30s': clock(10, 30, TEXT.clocks['10m+30s']),
  '30m+60s': clock(30, 60, TEXT.clocks['30m+60s']),
  '30s': clock(0, 30, TEXT.clocks['30s']),
} as const satisfies Record<string, { name: Localized; control: TimeControl | undefined }>;

export type ClockId = keyof typeof CLOCKS;

/** The time that a member has spent on one move. */
export class Stopwatch {
  #spentMs = 0;
  #runningSince: number | null = null;

  /** Fractions are dropped, as on a tournament clock, which also covers a move's way to the bot. */
  get seconds(): number {
    return Math.floor(this.#totalMs / 1000);
  }

  setRunning(isRunning: boolean): void {
    this.#spentMs = this.#totalMs;
    this.#runningSince = isRunning ? performance.now() : null;
  }

  get #totalMs(): number {
    return this.#spentMs + (this.#runningSince === null ? 0 : performance.now() - this.#runningSince);
  }
}
