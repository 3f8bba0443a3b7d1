// What is kept about members and servers. Times are in milliseconds since 1970. PRIVACY.md says it in words.
import type { PlayedGame } from '../analysis/game/played-game.ts';
import type { Report } from '../analysis/game/report.ts';
import type { Language } from '../locales/index.ts';
import type { Side } from '../shogi/game.ts';
import type { PieceStyle, Reader } from '../shogi/notation.ts';

/** Past weeks of a leaderboard, besides the current one. */
export const WEEKS_KEPT = 12;

export interface Schedule {
  /** Sunday is 0. */
  day: number;
  hour: number;
  /** An IANA name. */
  timeZone: string;
}

export interface Calendar {
  schedule: Schedule;
  /** The schedule applies only after this time. */
  since: number;
  /** The ends of the weeks that earlier schedules closed, the latest first. */
  closed: number[];
}

/** One game of one member. */
export interface Result extends Pick<PlayedGame, 'origin' | 'evidence' | 'moves' | 'side'> {
  memberId: string;
  /** The member's display name in that server at the time. Untrusted text. */
  name: string;
}

export interface StoredReport {
  report: Report;
  /** Who asked for it. */
  memberId: string;
  /** Null in a direct message. */
  guildId: string | null;
  /** The side that the member played, if it is known. */
  side: Side | null;
  /** ISO 8601. */
  createdAt: string;
  /** It was posted in a server with a link to a public page. */
  isPublic?: boolean;
}

/** A language or notation that is not set follows the member's Discord language. */
export interface Member extends Partial<Reader> {
  /** What they are called on shogi sites. Untrusted text. */
  siteNames: string[];
  isPrivate: boolean;
  isOptedOut: boolean;
  /** Positions from their games may become puzzles for others on the same server. */
  sharesPuzzles?: boolean;
  /** The servers that may hold something of theirs. */
  guildIds: string[];
}

export const NEW_MEMBER: Member = { siteNames: [], isPrivate: false, isOptedOut: false, guildIds: [] };

export interface StoredProfile {
  /** In the order of play. */
  games: PlayedGame[];
  /** The signatures of their matches with a hint or a take-back, which a list of the moves would not show. */
  assisted: string[];
}

/** A game on a server's leaderboard. */
export interface Entry extends Result, Pick<PlayedGame, 'id' | 'signature'> {
  /** It counts in the week of this time. */
  enteredAt: number;
  reportId: string;
  /** By an admin. It stays, so that the game cannot be entered again. */
  isStruck: boolean;
  /** Its member has since opted out of the leaderboards. */
  isHidden: boolean;
}

export type PostProblem = 'channel-gone' | 'not-permitted';

export interface Server {
  calendar: Calendar;
  /** Of the weekly post. */
  language: Language;
  countsPosted: boolean;
  /** Null when there is no weekly post. */
  post: {
    channelId: string;
    /** No week that ended by this time is owed a post. */
    doneUntil: number;
    /** When the next post is due. */
    dueAt: number;
    /** Set while it is not known whether the post sent at this time arrived. */
    sentAt?: number;
  } | null;
  /** Set while the server has a daily puzzle. It is posted at the hour of the calendar's schedule. */
  dailyPuzzle?: { channelId: string };
  /** For members who have chosen none. */
  pieces?: PieceStyle;
  /** Until the first post, a new schedule also moves the past weeks. */
  hasPosted: boolean;
  /** Why the last post failed. */
  problem?: PostProblem;
}

export const NEW_SERVER: Server = {
  calendar: { schedule: { day: 1, hour: 9, timeZone: 'UTC' }, since: 0, closed: [] },
  language: 'en',
  countsPosted: true,
  post: null,
  hasPosted: false,
};
