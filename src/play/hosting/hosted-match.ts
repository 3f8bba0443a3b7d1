import type { Language } from '../../locales/index.ts';
import type { Notation, PieceStyle } from '../../shogi/notation.ts';
import type { Match } from '../match/match.ts';

/** Where a match is shown. */
interface Place {
  /** Null in a direct message. */
  guildId: string | null;
  channelId: string;
}

/** A match as the bot stores it, from its start until its report has been posted. */
export interface HostedMatch extends Match, Place {
  memberId: string;
  language: Language;
  /** Without it, the language's usual one. */
  notation?: Notation;
  pieces: PieceStyle;
  /** Which game of the rating test it is, from 1. */
  testGame: number | null;
  /** Rises with every change. A button works only on the revision that it was made for. */
  revision: number;
  /** This revision has reached the member. */
  isShown: boolean;
  /** When it last changed, in milliseconds since 1970. */
  changedAt: number;
}

export type NewHostedMatch = Omit<HostedMatch, 'revision' | 'isShown' | 'changedAt'>;

export const revised = (match: NewHostedMatch & { revision?: number }): HostedMatch => ({
  ...match,
  revision: (match.revision ?? 0) + 1,
  isShown: false,
  changedAt: Date.now(),
});

/** For the stored list of a member's matches. The first turns version 1 into version 2. */
export const MATCH_UPGRADES: readonly ((old: unknown) => unknown)[] = [];
