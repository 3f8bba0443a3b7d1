// One look at a followed account: is it still there, what has it played, and is a digest due.
import { createHash } from 'node:crypto';
import { analyseGame } from '../../analysis/game/analyse.ts';
import type { Report } from '../../analysis/game/report.ts';
import { MIN_MOVES } from '../../analysis/strength/evidence.ts';
import { type AccountGame, hasCode, type LishogiAccounts } from '../../links/lishogi-accounts.ts';
import type { Language } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import { DAY_MS, within } from '../../shared/time.ts';
import { type Game, signatureOf } from '../../shogi/game.ts';
import { type Follow, unlistAccounts, type WaitingGame } from '../../store/collections/following.ts';
import type { Keep } from '../../store/erasures.ts';
import type { Store } from '../../store/store.ts';
import type { Searcher } from '../../usi/search.ts';
import { memberOf } from '../members.ts';
import { countGame } from '../profile/counting.ts';
import { type FollowLimits, gamesToday, plusOne } from './limits.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

/** A game may be listed a little after one that was created later. */
const OVERLAP_MS = 10 * MINUTE_MS;
/** The first listing goes this far before the linking, for games that were under way. */
const LOOK_BACK_MS = DAY_MS;
/** An outage can answer 404 too, so an account is given up only when it has been missing this long. */
const MISSING_MS = 6 * HOUR_MS;
/** For a game that is still being played after newer ones have pushed it out of the listing. */
const OPEN_RETRY_MS = 6 * HOUR_MS;
/** Doubled at each failure, so a game is tried for about five days. */
const FAILURE_RETRY_MS = 15 * MINUTE_MS;
const MAX_FAILURES = 10;
/** Of finished games, and again of open ones. */
const MAX_WAITING = 100;
/** So that one member's backlog does not hold up the others. */
const GAMES_PER_VISIT = 5;
const ANALYSIS_MS = 30 * MINUTE_MS;
const MAX_DIGEST_GAMES = 20;

export const USAGE_KEY = 'bot';

export interface Recipient {
  memberId: string;
  language: Language;
  account: string;
}

/** Direct messages. Each gives false if the member takes none. */
export interface Messenger {
  digest(to: Recipient, reports: { reportId: string; report: Report }[]): Promise<boolean>;
  stopped(to: Recipient, reason: NonNullable<Follow['stopped']>['reason']): Promise<boolean>;
}

export interface FollowServices {
  store: Store;
  lishogi: LishogiAccounts;
  searcher: Searcher;
  messenger: Messenger;
  limits: FollowLimits;
  log: Log;
  /** Whether analysing the game would help someone in a match under way. */
  showsMatch(game: Game): boolean;
}

/** The member has unlinked the account, or their data or their server's has been erased. */
export class Unlinked extends Error {}

export const isSameLink = (one: Follow, other: Follow | undefined): other is Follow =>
  other?.linkedAt === one.linkedAt && other.account.toLowerCase() === one.account.toLowerCase() && !other.stopped;

const newestTime = (games: Follow['newest']) => Math.max(...games.map(({ createdAt }) => createdAt));

/** Adds the games that are new in a listing, and marks the open ones that it shows to have ended. */
function withListing({ newest, waiting, linkedAt }: Follow, listed: AccountGame[]): Partial<Follow> {
  const known = new Set(newest.map(({ id }) => id));
  const fresh = listed.filter(({ id }) => !known.has(id));
  const added = fresh.flatMap(({ id, side, isOpen, lastMoveAt }) =>
    side && (isOpen || lastMoveAt >= linkedAt)
      ? { id, side, isOpen, retryAt: isOpen ? Date.now() + OPEN_RETRY_MS : 0, failures: 0 }
      : [],
  );
  const hasEnded = (game: WaitingGame) => game.isOpen && listed.some(({ id, isOpen }) => id === game.id && !isOpen);
  const all = [...waiting.map((game) => (hasEnded(game) ? { ...game, isOpen: false, retryAt: 0 } : game)), ...added];
  const tooMany = [true, false].flatMap((open) => all.filter(({ isOpen }) => isOpen === open).slice(0, -MAX_WAITING));
  const seen = [...newest, ...fresh.map(({ id, createdAt }) => ({ id, createdAt }))];
  const from = newestTime(seen) - OVERLAP_MS;
  return {
    newest: seen.filter(({ createdAt }) => createdAt >= from).sort((a, b) => a.createdAt - b.createdAt),
    waiting: all.filter((game) => !tooMany.includes(game)),
  };
}

const without = ({ waiting }: Follow, { id }: WaitingGame) => ({ waiting: waiting.filter((game) => game.id !== id) });

export class Visit {
  constructor(
    private readonly services: FollowServices,
    private readonly memberId: string,
    private follow: Follow,
    private readonly keep: Keep,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<void> {
    const isCheckDue = this.follow.missingSince !== undefined || Date.now() - this.follow.checkedAt >= DAY_MS;
    // A closed account's games are still listed, so only its profile tells.
    if (isCheckDue && !(await this.#checkAccount())) return;
    if (!(await this.#findGames())) return;
    const due = this.follow.waiting.filter(({ retryAt }) => retryAt <= Date.now());
    for (const game of due.slice(0, GAMES_PER_VISIT)) {
      if (!(await this.#hasAllowance())) break;
      await this.#rate(game).catch((error) => this.#postpone(game, error));
    }
    await this.#sendDigest();
  }

  /** Every write is made inside the update of the follow, so none can come after an unlinking or an erasure. */
  async #change(change: (follow: Follow) => Partial<Follow> | Promise<Partial<Follow>>): Promise<void> {
    const changed = await this.keep(() =>
      this.services.store.follows.update(this.memberId, async (follow) => {
        if (!isSameLink(this.follow, follow)) throw new Unlinked();
        return { ...follow, ...(await change(follow)) };
      }),
    );
    if (!changed) throw new Unlinked();
    this.follow = changed;
  }

  /** Whether the account is open. */
  async #checkAccount(): Promise<boolean> {
    const { store, lishogi, messenger } = this.services;
    const account = await lishogi.account(this.follow.account);
    const now = Date.now();
    if (account && !account.isClosed) {
      await this.#change(async ({ guildId }) => {
        // A server's erasure finds its members by this link, which would otherwise expire.
        await store.link(this.memberId, guildId);
        return { account: account.name, checkedAt: now, missingSince: undefined };
      });
      return true;
    }
    const { missingSince = now } = this.follow;
    if (!account && now - missingSince < MISSING_MS) {
      await this.#change(() => ({ missingSince }));
      return false;
    }
    const reason = account ? 'closed' : 'missing';
    await this.#change(() => ({ stopped: { reason, at: now }, newest: [], waiting: [], unsent: [] }));
    await freeAccount(store, this.memberId);
    await messenger.stopped(await this.#recipient(), reason);
    return false;
  }

  /** Whether the account is still there. Nothing is stored unless the whole listing came. */
  async #findGames(): Promise<boolean> {
    const { account, newest, linkedAt, waiting } = this.follow;
    const since = newest.length > 0 ? newestTime(newest) - OVERLAP_MS : linkedAt - LOOK_BACK_MS;
    let listed: AccountGame[];
    try {
      listed = await this.services.lishogi.games(account, since, newest[0]?.id, this.signal);
    } catch (error) {
      if (!hasCode(error, 'link-not-found', 'link-forbidden')) throw error;
      return this.#checkAccount();
    }
    const isNews = ({ id, isOpen }: AccountGame) =>
      !newest.some((game) => game.id === id) || waiting.some((game) => game.id === id && game.isOpen && !isOpen);
    if (listed.some(isNews)) await this.#change((follow) => withListing(follow, listed));
    return true;
  }

  async #hasAllowance(): Promise<boolean> {
    const { store, limits } = this.services;
    const usage = await store.followUsage.get(USAGE_KEY);
    return gamesToday(this.follow.analysed) < limits.member && gamesToday(usage?.analysed) < limits.bot;
  }

  /** It may be run again after a kill at any point: the report's id is fixed, and counting twice changes nothing. */
  async #rate(waiting: WaitingGame): Promise<void> {
    const { store, lishogi, showsMatch } = this.services;
    const { memberId } = this;
    const { id, side } = waiting;
    this.signal.throwIfAborted();
    const game = await lishogi.game(id);
    if (game.moves.length < 2 * MIN_MOVES - 1) return this.#change((follow) => without(follow, waiting));
    if (showsMatch(game)) return this.#retry(waiting, { retryAt: Date.now() + HOUR_MS });

    const ownId = createHash('sha256').update(`${memberId} ${id}`).digest('base64url').slice(0, 16);
    const signature = signatureOf(game);
    const played = (await store.profiles.get(memberId))?.games ?? [];
    const postedId = played.find((each) => each.signature === signature && each.side === side)?.reportId;
    const posted = postedId ? await store.reports.get(postedId) : undefined;
    const reportId = posted && postedId ? postedId : ownId;
    const stored = posted ?? (await store.reports.get(ownId));
    const report = stored?.report ?? (await this.#analyse(game));

    await this.#change(async (follow) => {
      const { guildId, name, unsent, wantsDigest } = follow;
      const createdAt = new Date().toISOString();
      if (!stored) await store.addReport(reportId, { report, memberId, guildId, side, createdAt });
      await countGame(store, { report, reportId, side, origin: 'posted', memberId, name, guildId });
      const isNews = wantsDigest && reportId === ownId;
      return { ...without(follow, waiting), unsent: isNews ? [...unsent, reportId].slice(-MAX_DIGEST_GAMES) : unsent };
    });
  }

  /** It is counted against the caps first, so that they also bound a game that always fails. */
  async #analyse(game: Game): Promise<Report> {
    const { store, searcher } = this.services;
    await this.#change(({ analysed }) => ({ analysed: plusOne(analysed) }));
    await store.followUsage.update(USAGE_KEY, (usage) => ({ ...usage, analysed: plusOne(usage?.analysed) }));
    const late = () => new Error('the engines had no time to spare');
    return within({ milliseconds: ANALYSIS_MS, late, signals: [this.signal] }, (signal) =>
      analyseGame(game, searcher, { owner: this.memberId, priority: 'background', signal }),
    );
  }

  async #postpone(game: WaitingGame, error: unknown): Promise<void> {
    this.signal.throwIfAborted();
    if (error instanceof Unlinked || hasCode(error, 'link-rate-limited', 'link-busy')) throw error;
    if (hasCode(error, 'game-in-progress')) return this.#retry(game, { retryAt: Date.now() + OPEN_RETRY_MS });
    if (hasCode(error, 'link-no-moves')) return this.#change((follow) => without(follow, game));
    const failures = game.failures + 1;
    this.services.log.warn({ error, failures }, "a followed account's game could not be rated");
    if (failures >= MAX_FAILURES) return this.#change((follow) => without(follow, game));
    return this.#retry(game, { failures, retryAt: Date.now() + FAILURE_RETRY_MS * 2 ** game.failures });
  }

  #retry({ id }: WaitingGame, changes: Partial<WaitingGame>): Promise<void> {
    return this.#change(({ waiting }) => ({
      waiting: waiting.map((game) => (game.id === id ? { ...game, ...changes } : game)),
    }));
  }

  /** The day is marked before sending, so neither a kill nor a failure can make two. The games then go in the next. */
  async #sendDigest(): Promise<void> {
    const { store, messenger } = this.services;
    if (this.follow.unsent.length === 0 || Date.now() - this.follow.digestAt < DAY_MS) return;
    this.signal.throwIfAborted();
    await this.#change(() => ({ digestAt: Date.now() }));
    const reports = [];
    for (const reportId of this.follow.unsent) {
      const stored = await store.reports.get(reportId);
      if (stored) reports.push({ reportId, report: stored.report });
    }
    const isRefused = reports.length > 0 && !(await messenger.digest(await this.#recipient(), reports));
    await this.#change(() => ({ unsent: [], ...(isRefused && { wantsDigest: false }) }));
  }

  async #recipient(): Promise<Recipient> {
    const { language = this.follow.language } = await memberOf(this.services.store, this.memberId);
    return { memberId: this.memberId, language, account: this.follow.account };
  }
}

/** Takes a member out of the index, unless they follow an account by now. */
export async function freeAccount(store: Store, memberId: string): Promise<void> {
  await store.follows.update(memberId, async (follow) => {
    if (!follow || follow.stopped) await unlistAccounts(store, memberId);
    return follow;
  });
}
