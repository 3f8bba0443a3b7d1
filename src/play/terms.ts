import { randomInt } from 'node:crypto';
import { opponentOf, type Side } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { shorten } from '../report/text.ts';
import { CLOCKS, type ClockId } from './clock.ts';
import { HANDICAPS, type HandicapId } from './handicaps.ts';
import { DEFAULT_OPPONENT, OPPONENTS, type OpponentId } from './opponents/catalogue.ts';

/** What a match is played under. */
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
} as const satisfies Record<string, { name: Localized }>;

/** The key of `choices` that was asked for. */
export function choose<Key extends string>(option: string, asked: string, choices: Record<Key, unknown>): Key {
  const keys = Object.keys(choices) as Key[];
  const found = keys.find((key) => key === asked);
  if (found) return found;
  throw new Refusal('unknown-choice', TEXT.play.unknownChoice(option, shorten(asked, 30), keys));
}

/** Fills in the defaults and tosses for sides. A handicap is the member's to receive unless they ask for White. */
export function agreeTerms(asked: AskedTerms): Terms {
  const handicap = choose('handicap', asked.handicap ?? 'none', HANDICAPS);
  const side = choose('side', asked.side ?? 'black', SIDE_CHOICES);
  const tossed = handicap === 'none' && randomInt(2) === 1 ? 'white' : 'black';
  return {
    side: side === 'random' ? tossed : side,
    opponent: choose('opponent', asked.opponent ?? DEFAULT_OPPONENT, OPPONENTS),
    handicap,
    clock: choose('clock', asked.clock ?? 'none', CLOCKS),
    book: asked.book ?? false,
  };
}

/** Sides change, unless that would turn a handicap round. */
export const rematchTerms = (terms: Terms): Terms =>
  terms.handicap === 'none' ? { ...terms, side: opponentOf(terms.side) } : terms;
