import type { TimeControl } from '../kifu/game.ts';
import type { Localized } from '../language.ts';

function clock(minutes: number, byoyomiSeconds: number, en: string, ja: string) {
  const control: TimeControl = { mainSeconds: 60 * minutes, byoyomiSeconds, incrementSeconds: 0 };
  return { name: { en, ja }, control };
}

/** The keys are stored with matches and typed in commands, so they never change. */
export const CLOCKS = {
  none: { name: { en: 'No clock', ja: '時間無制限' }, control: undefined },
  '3m': clock(3, 0, '3 minutes', '3分切れ負け'),
  '10m': clock(10, 0, '10 minutes', '10分切れ負け'),
  '20m': clock(20, 0, '20 minutes', '20分切れ負け'),
  '30m': clock(30, 0, '30 minutes', '30分切れ負け'),
  '10m+30s': clock(10, 30, '10 minutes, then 30 seconds a move', '10分＋秒読み30秒'),
  '30m+60s': clock(30, 60, '30 minutes, then 60 seconds a move', '30分＋秒読み60秒'),
  '30s': clock(0, 30, '30 seconds a move', '1手30秒'),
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
