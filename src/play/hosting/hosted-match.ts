import type { Language } from '../../locales/index.ts';
import type { Side } from '../../shogi/game.ts';
import type { Notation, PieceStyle } from '../../shogi/notation.ts';
import { type BotMatch, type Match, partiesOf } from '../match/match.ts';

/** Where a board was posted. */
export interface PostedBoard {
  channelId: string;
  messageId: string;
}

/** A match as the bot stores it, from its start until its report has been posted. */
export interface Hosted extends Match {
  /** Null in a direct message. */
  guildId: string | null;
  channelId: string;
  /** A button works only on the revision that it was made for. */
  revision: number;
  /** Its latest state has been posted. */
  isShown: boolean;
  /** When its revision last rose, in milliseconds since 1970. */
  changedAt: number;
  /** The latest one, which is removed when another is posted. */
  board?: PostedBoard;
  /** The message that holds its report, or will. */
  reportMessageId?: string;
}

/** A member's match against the bot. Its revision rises with every change. */
export interface HostedMatch extends Hosted, BotMatch {
  memberId: string;
  language: Language;
  /** Defaults to the language's usual notation. */
  notation?: Notation;
  pieces: PieceStyle;
  /** It is their first match, so its first board offers the piece sets. */
  offersPieces?: boolean;
  /** Which game of the rating test it is, from 1. */
  testGame: number | null;
}

export type Unhosted<M extends Hosted> = Omit<M, 'revision' | 'isShown' | 'changedAt'>;

export const revised = <M extends Match & { revision?: number }>(match: M) => ({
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
