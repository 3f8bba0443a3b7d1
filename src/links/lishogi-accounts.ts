// lishogi's public API for an account: its profile, the list of its games, and one game.
import { z } from 'zod';
import { Refusal } from '../shared/refusal.ts';
import type { Game, Side } from '../shogi/game.ts';
import { badResponse, type Downloader } from './downloader.ts';
import { exportUrl, HOST, readExport, UNFINISHED } from './sites/lishogi.ts';
import { parseResponse } from './sites/site.ts';

/** lishogi sends 20 games a second, so a page arrives well inside a request's deadline. */
const PAGE_GAMES = 50;
const MAX_PAGES = 20;
/** A page, or a game with its times, is some tens of kilobytes. More is not read, as it would block the event loop. */
const MAX_BYTES = 128 * 1024;
const NEVER_PLAYED = new Set(['aborted', 'noStart']);

export const ACCOUNT_NAME = /^[a-z0-9][\w-]{1,29}$/i;

const accountSchema = z.object({
  username: z.string().regex(ACCOUNT_NAME),
  // lishogi's source has both words for it.
  closed: z.boolean().nullish(),
  disabled: z.boolean().nullish(),
  profile: z.object({ bio: z.string().nullish() }).nullish(),
});

const playerSchema = z.object({ user: z.object({ name: z.string() }).nullish() });

const listedSchema = z.object({
  id: z.string().regex(/^\w{8}$/),
  variant: z.string(),
  status: z.string(),
  createdAt: z.number().int(),
  lastMoveAt: z.number().nullish(),
  players: z.object({ sente: playerSchema, gote: playerSchema }),
});

export interface Account {
  name: string;
  isClosed: boolean;
  /** Untrusted text. */
  bio: string;
}

export interface AccountGame {
  id: string;
  createdAt: number;
  lastMoveAt: number;
  /** The account's side. Null for a game that cannot be rated, such as a variant. */
  side: Side | null;
  isOpen: boolean;
}

export const hasCode = (error: unknown, ...codes: string[]) => error instanceof Refusal && codes.includes(error.code);

const isSameName = (one: string, other?: string) => one.toLowerCase() === other?.toLowerCase();

function readListed(line: string, account: string): AccountGame {
  const { id, variant, status, createdAt, lastMoveAt, players } = parseResponse(Buffer.from(line), listedSchema, HOST);
  const plays = (colour: 'sente' | 'gote') => isSameName(account, players[colour].user?.name);
  const isRatable = variant === 'standard' && !NEVER_PLAYED.has(status) && (plays('sente') || plays('gote'));
  const side = plays('sente') ? 'black' : 'white';
  return {
    id,
    createdAt,
    lastMoveAt: lastMoveAt ?? createdAt,
    side: isRatable ? side : null,
    isOpen: UNFINISHED.has(status),
  };
}

export class LishogiAccounts {
  constructor(private readonly web: Downloader) {}

  /** Undefined if no account has this name, as when it leads to one with another name. */
  async account(name: string): Promise<Account | undefined> {
    try {
      const body = await this.#get(new URL(`https://${HOST}/api/user/${encodeURIComponent(name)}`), 'application/json');
      const { username, closed, disabled, profile } = parseResponse(body, accountSchema, HOST);
      if (!isSameName(name, username)) return undefined;
      return { name: username, isClosed: Boolean(closed || disabled), bio: profile?.bio ?? '' };
    } catch (error) {
      if (hasCode(error, 'link-not-found')) return undefined;
      throw error;
    }
  }

  /**
   * The games created since a time, finished or not, the oldest first. lishogi sends the newest first, and a stream that
   * was cut between two lines can look whole. So older games are asked for until `knownId` comes, or nothing new does.
   */
  async games(name: string, since: number, knownId: string | undefined, signal: AbortSignal): Promise<AccountGame[]> {
    const found = new Map<string, AccountGame>();
    let until: number | undefined;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      signal.throwIfAborted();
      const fresh = (await this.#page(name, since, until)).filter(({ id }) => !found.has(id));
      for (const game of fresh) found.set(game.id, game);
      if (fresh.length === 0 || (knownId && found.has(knownId))) break;
      // `until` is exclusive, and two games may have been created in the same millisecond.
      until = Math.min(...fresh.map(({ createdAt }) => createdAt)) + 1;
    }
    return [...found.values()].sort((a, b) => a.createdAt - b.createdAt);
  }

  /** The same game that its link gives. */
  async game(id: string): Promise<Game> {
    return readExport(await this.#get(exportUrl(id), 'application/json'), id);
  }

  async #page(name: string, since: number, until: number | undefined): Promise<AccountGame[]> {
    const url = new URL(`https://${HOST}/api/games/user/${encodeURIComponent(name)}`);
    url.search = `since=${since}${until ? `&until=${until}` : ''}&max=${PAGE_GAMES}&ongoing=true&moves=false`;
    const body = await this.#get(url, 'application/x-ndjson').catch((error) => {
      if (hasCode(error, 'link-empty')) return '';
      throw error;
    });
    const lines = body.toString().split('\n');
    const games = lines.filter((line) => !['', '{}'].includes(line.trim())).map((line) => readListed(line, name));
    if (games.length > PAGE_GAMES) throw badResponse(HOST);
    return games;
  }

  async #get(url: URL, accept: string): Promise<Buffer> {
    const body = await this.web.download(url, accept);
    if (body.length > MAX_BYTES) throw badResponse(HOST);
    return body;
  }
}
