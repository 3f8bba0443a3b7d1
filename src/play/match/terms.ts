import { randomInt } from 'node:crypto';
import { type Localized, TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { shorten } from '../../shared/text.ts';
import { DAY_MS } from '../../shared/time.ts';
import { opponentOf, type Side, type TimeControl } from '../../shogi/game.ts';
import { HANDICAPS, type HandicapId } from '../../shogi/handicaps.ts';
import { DEFAULT_OPPONENT, OPPONENTS, type OpponentId, opponentIdOf } from '../opponents/index.ts';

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

const DAY_SECONDS = DAY_MS / 1000;

/** These run by the calendar, also while the bot is stopped. Only matches between members have them. */
const CORRESPONDENCE_CLOCKS = {
  '1d': clock(0, DAY_SECONDS, TEXT.challenge.clocks['1d']),
  '3d': clock(0, 3 * DAY_SECONDS, TEXT.challenge.clocks['3d']),
};

export const ALL_CLOCKS = { ...CLOCKS, ...CORRESPONDENCE_CLOCKS };

export type AnyClockId = keyof typeof ALL_CLOCKS;

export const isCorrespondence = (clock: AnyClockId): boolean => clock in CORRESPONDENCE_CLOCKS;

/** The time that a member has spent on one move. */
export class Stopwatch {
  #spentMs = 0;
  #runningSince: number | null = null;

  /** Fractions are dropped, as on a tournament clock. That also allows for network delay. */
  get seconds(): number {
    return Math.floor(this.#totalMs / 1000);
  }

  get isRunning(): boolean {
    return this.#runningSince !== null;
  }

  setRunning(isRunning: boolean): void {
    this.#spentMs = this.#totalMs;
    this.#runningSince = isRunning ? performance.now() : null;
  }

  get #totalMs(): number {
    return this.#spentMs + (this.#runningSince === null ? 0 : performance.now() - this.#runningSince);
  }
}

/** What a member chose for a match against the bot. */
export interface Terms {
  /** The member's. */
  side: Side;
  opponent: OpponentId;
  handicap: HandicapId;
  clock: ClockId;
  book: boolean;
}

export type AskedTerms = { [Key in keyof Terms]?: (Key extends 'book' ? boolean : string) | null };

export const SIDE_CHOICES = {
  black: { name: TEXT.play.sides.black },
  white: { name: TEXT.play.sides.white },
  random: { name: TEXT.play.sides.random },
};

/** The key of `choices` that was asked for. */
export function choose<Key extends string>(option: string, asked: string, choices: Record<Key, unknown>): Key {
  const keys = Object.keys(choices) as Key[];
  const found = keys.find((key) => key === asked);
  if (found) return found;
  throw new Refusal('unknown-choice', TEXT.play.unknownChoice(option, shorten(asked, 30), keys));
}

/** Fills in the defaults and draws a random side. The member receives any handicap unless they ask for White. */
export function agreeTerms(asked: AskedTerms): Terms {
  const handicap = choose('handicap', asked.handicap ?? 'none', HANDICAPS);
  const side = choose('side', asked.side ?? 'black', SIDE_CHOICES);
  const tossed = handicap === 'none' && randomInt(2) === 1 ? 'white' : 'black';
  return {
    side: side === 'random' ? tossed : side,
    opponent: choose('opponent', opponentIdOf(asked.opponent ?? DEFAULT_OPPONENT), OPPONENTS),
    handicap,
    clock: choose('clock', asked.clock ?? 'none', CLOCKS),
    book: asked.book ?? false,
  };
}

/** Sides change, except in a handicap game. */
export const rematchTerms = (terms: Terms): Terms =>
  terms.handicap === 'none' ? { ...terms, side: opponentOf(terms.side) } : terms;
