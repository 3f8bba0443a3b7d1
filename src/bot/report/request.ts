import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { subtext } from 'discord.js';
import { type AssistedGame, analyseGame } from '../../analysis/game/analyse.ts';
import type { Origin } from '../../analysis/game/played-game.ts';
import type { Report } from '../../analysis/game/report.ts';
import { analysePosition, isBarePosition, type PositionReport } from '../../analysis/position/analyse.ts';
import { MIN_MOVES } from '../../analysis/strength/evidence.ts';
import { type Counted, countGame, MAX_GAMES, sideByName } from '../../club/profile/counting.ts';
import { gameOrThrow, type ListedGame } from '../../kifu/games.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { showsMatch } from '../../play/hosting/fair-play.ts';
import { Refusal } from '../../shared/refusal.ts';
import { type Game, SIDES, type Side, type Warning } from '../../shogi/game.ts';
import type { Keep } from '../../store/erasures.ts';
import type { StoredReport } from '../../store/records.ts';
import type { Context } from '../command.ts';
import type { Row } from '../components.ts';
import { sendPastFilters } from '../discord-errors.ts';
import { plainTextWithin } from '../plain-text.ts';
import { reportMessage } from './message.ts';
import { positionMessage } from './position.ts';
import type { QueueSlot } from './queue.ts';
import { MAX_GAMES_AT_ONCE, type TableRow, tableMessage } from './table.ts';

const FIRST_EDIT_MS = 1000;
/** Well inside Discord's rate limit for editing a message. */
const EDIT_EVERY_MS = 2500;
const BAR_LENGTH = 10;
const MAX_WARNING_LENGTH = 500;

function progressBar(share: number): string {
  const filled = Math.floor(share * BAR_LENGTH);
  return `${'▰'.repeat(filled)}${'▱'.repeat(BAR_LENGTH - filled)} ${Math.floor(share * 100)}%`;
}

/** Edits the reply with `describe()` while `work` runs. It waits for the last edit, which could otherwise overwrite the result. */
async function withProgress<T>({ reply, log }: Context, describe: () => string, work: () => Promise<T>) {
  const finished = new AbortController();
  const pause = (ms: number) => setTimeout(ms, true, { signal: finished.signal }).catch(() => false);

  async function keepShowing() {
    let shown: string | undefined;
    while (await pause(shown === undefined ? FIRST_EDIT_MS : EDIT_EVERY_MS)) {
      const text = describe();
      if (text !== shown) await reply.showProgress(text);
      shown = text;
    }
  }

  // One failure ends the edits: Discord bans addresses that keep using an expired token.
  const showing = keepShowing().catch((error) => log.debug({ error }, 'progress is no longer shown'));
  try {
    return await work();
  } finally {
    finished.abort();
    await showing;
  }
}

const { notCounted } = TEXT.counted;

const PROFILE: Record<Counted['profile'], Localized> = {
  ...TEXT.counted,
  engine: notCounted(TEXT.counted.engine),
  assisted: notCounted(TEXT.counted.assisted),
  short: notCounted(TEXT.counted.short(MIN_MOVES)),
  theirs: notCounted(TEXT.counted.theirs),
  'crowded-out': notCounted(TEXT.counted.crowdedOut(MAX_GAMES)),
};

const BOARD: Record<NonNullable<Counted['board']>, Localized | null> = {
  ...TEXT.counted,
  again: null,
  'matches-only': TEXT.counted.matchesOnly,
};

/** The line over a report that says whether the game counted for the profile and the leaderboard. */
export function describeCounted(
  { stored: { report, side }, counted }: Saved,
  { language, member }: Context,
): string | null {
  if (counted) {
    const ratedUpTo = report.beforeHelp && TEXT.match.ratedUpTo(report.beforeHelp.moves.length);
    const parts = [ratedUpTo, PROFILE[counted.profile], counted.board && BOARD[counted.board]];
    return parts.flatMap((part) => part?.[language] ?? []).join(TEXT.punctuation.sentenceGap[language]);
  }
  const couldCount = SIDES.some((each) => report[each].unrated !== 'engine' && report[each].moves >= MIN_MOVES);
  return !side && couldCount && member.siteNames.length === 0 ? TEXT.counted.noSide[language] : null;
}

export interface ReportRequest {
  /** Called once the request is acknowledged. */
  load(signal: AbortSignal): Promise<AssistedGame> | AssistedGame;
  /** The side that the member played, if they said. Otherwise their site names may tell. */
  side: Side | null;
  origin: Origin;
  /** The member's, for a leaderboard. */
  name: string;
  /** Buttons to go under the report's own. */
  extraRows?: Row[];
}

interface Saved {
  stored: StoredReport;
  /** Null if it could not be stored. It is still shown. */
  id: string | null;
  counted?: Counted;
}

/** A request's place in the queue and its progress. Several games take a place each, one after another. */
class Job {
  slot: QueueSlot;
  /** Which game is being rated, if there are several. */
  count?: { nth: number; games: number };
  #share: number | undefined;

  constructor(private readonly context: Context) {
    this.slot = context.queue.join(context.memberId);
  }

  /** Runs `work` while the reply shows the progress. */
  showing<T>(work: () => Promise<T>): Promise<T> {
    return withProgress(this.context, () => this.#describe()[this.context.language], work);
  }

  async analyse({ warnings: _, ...game }: AssistedGame): Promise<Report> {
    const { memberId, searcher } = this.context;
    if (this.#share !== undefined) this.#rejoin();
    await this.slot.wait();
    this.#share = 0;
    return analyseGame(
      game,
      searcher,
      { owner: memberId, priority: 'report', signal: this.slot.signal },
      (done, total) => {
        // The total grows as suspects are found. The bar leaves room for that, and never goes back.
        this.#share = Math.max(this.#share ?? 0, done / (total + game.moves.length / 4));
      },
    );
  }

  async answer(sfen: string): Promise<PositionReport> {
    const { memberId, searcher } = this.context;
    await this.slot.wait();
    this.#share = 0;
    return analysePosition(sfen, searcher, { owner: memberId, priority: 'report', signal: this.slot.signal });
  }

  /** Goes to the back of the queue, so that other members' games come between this one's. */
  #rejoin(): void {
    this.slot.leave();
    this.slot = this.context.queue.join(this.context.memberId);
  }

  #describe(): Localized {
    const place = this.slot.place();
    const working = this.#share === undefined ? TEXT.queue.reading : TEXT.queue.analysing(progressBar(this.#share));
    const text = place ? TEXT.queue.place(place, this.context.queue.likelyWait(place)) : working;
    return this.count ? TEXT.table.progress(this.count.nth, this.count.games, text) : text;
  }
}

async function inQueue<T>(context: Context, work: (job: Job, keep: Keep) => Promise<T>): Promise<T> {
  const { memberId, guildId, reply, store } = context;
  const job = new Job(context);
  try {
    return await store.erasures.guard([memberId, guildId], async (keep) => {
      await reply.acknowledge();
      return work(job, keep);
    });
  } catch (error) {
    throw job.slot.signal.aborted ? job.slot.signal.reason : error;
  } finally {
    job.slot.leave();
  }
}

/** Queues a game, shows the progress, counts the game for the member if they played it, and answers with the report. */
export function reportOnGame(request: ReportRequest, context: Context): Promise<Report> {
  return inQueue(context, async (job, keep) => {
    const report = await job.showing(async () => job.analyse(await request.load(job.slot.signal)));
    await postReport(await save(report, request, keep, context), request.extraRows ?? [], [], context);
    return report;
  });
}

interface PostedRequest extends Pick<ReportRequest, 'side' | 'name'> {
  load(signal: AbortSignal): Promise<ListedGame[]>;
}

/** Refuses what would help someone in a match under way. */
function postedGame(listed: ListedGame, { matches }: Context): Game {
  const game = gameOrThrow(listed);
  if (showsMatch(game, matches.underWay())) throw new Refusal('match-under-way', TEXT.position.inMatch);
  return game;
}

/** As `reportOnGame`, for what a member sent. Several games get one table, and a position its best moves. */
export function reportOnPosted({ load, side, name }: PostedRequest, context: Context): Promise<void> {
  return inQueue(context, async (job, keep) => {
    const post = await job.showing(async () => {
      // Read before waiting, so that a bad record is refused at once.
      const listed = await load(job.slot.signal);
      const [first, second] = listed;
      if (first && !second) {
        const game = postedGame(first, context);
        if (isBarePosition(game)) {
          const { language, notation, pieces, reply } = context;
          const report = await job.answer(game.initialSfen);
          const view = { language, notation, pieces, viewpoint: side ?? report.turn };
          return async () => reply.show(await positionMessage(report, view));
        }
        const saved = await save(await job.analyse(game), { side, name, origin: 'posted' }, keep, context);
        return () => postReport(saved, [], game.warnings ?? [], context);
      }
      const rows = await rateEach(listed.slice(0, MAX_GAMES_AT_ONCE), name, job, keep, context);
      const leftOut = listed.length - rows.length;
      const notes = [leftOut > 0 && TEXT.table.leftOut(rows.length, leftOut), side && TEXT.table.sideUnused];
      return () =>
        postTable(
          rows,
          notes.filter((note) => !!note),
          context,
        );
    });
    await post();
  });
}

/** A game that fails costs only its own row. One side cannot be the member's in every game, so their site names decide. */
async function rateEach(
  listed: ListedGame[],
  name: string,
  job: Job,
  keep: Keep,
  context: Context,
): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for (const [index, each] of listed.entries()) {
    job.count = { nth: index + 1, games: listed.length };
    try {
      const game = postedGame(each, context);
      if (isBarePosition(game)) throw new Refusal('position-among-games', TEXT.position.oneOfSeveral);
      const report = await job.analyse(game);
      const { id, counted } = await save(report, { side: null, name, origin: 'posted' }, keep, context);
      const note = id ? game.warnings?.[0]?.text : TEXT.report.unsaved;
      rows.push({
        file: each.file,
        report,
        reportId: id,
        note,
        isCounted: /^(?:added|again|corrected)$/.test(counted?.profile ?? ''),
      });
    } catch (thrown) {
      const error = 'game' in each && job.slot.signal.aborted ? job.slot.signal.reason : thrown;
      if (!(error instanceof Refusal)) throw error;
      rows.push({ file: each.file, note: error.text });
    }
  }
  return rows;
}

function postTable(rows: TableRow[], notes: Localized[], { reply, language }: Context): Promise<void> {
  const anonymous = ({ report, reportId, note }: TableRow): TableRow =>
    report ? { report: withoutNames(report), reportId } : { note: note && TEXT.bot.errorBlocked };
  return sendPastFilters(
    () => reply.show(tableMessage(rows, notes, language)),
    () => reply.show(tableMessage(rows.map(anonymous), notes, language)),
  );
}

async function save(
  report: Report,
  request: Omit<ReportRequest, 'load'>,
  keep: Keep,
  context: Context,
): Promise<Saved> {
  const { memberId, member, guildId, store, log, links } = context;
  const { origin, name } = request;
  const side = request.side ?? sideByName(report.game, member);
  const isPublic = links !== undefined && guildId !== null && !member.isPrivate;
  const stored = {
    report,
    memberId,
    guildId,
    side,
    createdAt: new Date().toISOString(),
    ...(isPublic && { isPublic }),
  };
  const saved: Saved = { stored, id: null };
  await keep(async () => {
    const reportId = randomBytes(12).toString('base64url');
    await store.addReport(reportId, stored);
    saved.id = reportId;
    if (side) saved.counted = await countGame(store, { report, reportId, side, origin, memberId, name, guildId });
  }).catch((error) => {
    // A match's report is retried by the host. A posted game's is not, so it is shown unsaved.
    if (origin === 'match') throw error;
    log.error({ error }, 'a report could not be stored');
  });
  return saved;
}

function withoutNames(report: Report): Report {
  return { ...report, game: { ...report.game, black: { name: null }, white: { name: null } } };
}

async function postReport(saved: Saved, extraRows: Row[], warnings: Warning[], context: Context): Promise<void> {
  const { stored, id } = saved;
  const note = id && describeCounted(saved, context);
  async function post(shown: StoredReport, said: Warning[]): Promise<void> {
    const { components = [], ...draft } = await reportMessage(shown, id, context);
    const lines = said.map(({ text }) => `⚠ ${plainTextWithin(text[context.language], MAX_WARNING_LENGTH)}`);
    const content = [...lines, note ? subtext(note) : draft.content].filter(Boolean).join('\n');
    await context.reply.show({ ...draft, ...(content && { content }), components: [...components, ...extraRows] });
  }
  // Only this warning quotes none of the member's words.
  const unquoted = warnings.filter(({ code }) => code === 'no-ending');
  await sendPastFilters(
    () => post(stored, warnings),
    () => post({ ...stored, report: withoutNames(stored.report) }, unquoted),
  );
}
