import type { Language } from '../../locales/index.ts';
import type { Side } from '../../shogi/game.ts';
import type { Notation, PieceStyle } from '../../shogi/notation.ts';
import { type BotMatch, partiesOf } from '../match/match.ts';

/** A match as the bot stores it, from its start until its report has been posted. */
export interface HostedMatch extends BotMatch {
  memberId: string;
  /** Null in a direct message. */
  guildId: string | null;
  channelId: string;
  language: Language;
  /** Defaults to the language's usual notation. */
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
  /** The message that holds its report, or will. */
  reportMessageId?: string;
}

export type NewHostedMatch = Omit<HostedMatch, 'revision' | 'isShown' | 'changedAt'>;

export const revised = (match: NewHostedMatch & { revision?: number }): HostedMatch => ({
  ...match,
  revision: (match.revision ?? 0) + 1,
  isShown: false,
  changedAt: Date.now(),
});

const withParties = (match: Omit<HostedMatch, Side>) => ({
  ...match,
  ...partiesOf(match.terms, match.memberName, match.memberId),
});

/** For the stored list of a member's matches. Version 2 added the parties, `black` and `white`. */
export const MATCH_UPGRADES = [(old: unknown): unknown => (old as HostedMatch[]).map(withParties)];
