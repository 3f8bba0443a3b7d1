import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { subtext } from 'discord.js';
import { type AssistedGame, analyseGame } from '../../analysis/game/analyse.ts';
import type { Origin } from '../../analysis/game/played-game.ts';
import type { Report } from '../../analysis/game/report.ts';
import { MIN_MOVES } from '../../analysis/strength/estimate.ts';
import { type Counted, countGame, MAX_GAMES, sideByName } from '../../club/profile/counting.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import type { Keep } from '../../store/erasures.ts';
import type { StoredReport } from '../../store/records.ts';
import type { Context } from '../command.ts';
import type { Row } from '../components.ts';
import { sendPastFilters } from '../discord-errors.ts';
import { reportMessage } from './message.ts';
import type { QueueSlot } from './queue.ts';

const FIRST_EDIT_MS = 1000;
/** Well inside Discord's rate limit for editing a message. */
const EDIT_EVERY_MS = 2500;
const BAR_LENGTH = 10;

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
function describeCounted({ stored: { report, side }, counted }: Saved, { language, member }: Context): string | null {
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

/** Queues a game, shows the progress, counts the game for the member if they played it, and answers with the report. */
export async function reportOnGame(request: ReportRequest, context: Context): Promise<Report> {
  const { memberId, member, guildId, queue, reply, store } = context;
  const slot = queue.join(memberId);
  try {
    return await store.erasures.guard([memberId, guildId], async (keep) => {
      await reply.acknowledge();
      const report = await analyseQueued(request, slot, context);
      const side = request.side ?? sideByName(report.game, member);
      const stored = { report, memberId, guildId, side, createdAt: new Date().toISOString() };
      await postReport(await save(stored, request, keep, context), request.extraRows ?? [], context);
      return report;
    });
  } catch (error) {
    throw slot.signal.aborted ? slot.signal.reason : error;
  } finally {
    slot.leave();
  }
}

function analyseQueued({ load }: ReportRequest, slot: QueueSlot, context: Context): Promise<Report> {
  const { memberId, language, queue, searcher } = context;
  let share: number | undefined;

  function describe(): Localized {
    const place = slot.place();
    if (place) return TEXT.queue.place(place, queue.likelyWait(place));
    return share === undefined ? TEXT.queue.reading : TEXT.queue.analysing(progressBar(share));
  }

  async function work(): Promise<Report> {
    // Read before waiting, so that a bad record is refused at once.
    const game = await load(slot.signal);
    await slot.wait();
    share = 0;
    return analyseGame(game, searcher, { owner: memberId, priority: 'report', signal: slot.signal }, (done, total) => {
      // The total grows as suspects are found. The bar leaves room for that, and never goes back.
      share = Math.max(share ?? 0, done / (total + game.moves.length / 4));
    });
  }

  return withProgress(context, () => describe()[language], work);
}

async function save(stored: StoredReport, request: ReportRequest, keep: Keep, { store, log }: Context): Promise<Saved> {
  const { origin, name } = request;
  const { report, side, memberId, guildId } = stored;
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

function withoutNames({ report, ...rest }: StoredReport): StoredReport {
  return { ...rest, report: { ...report, game: { ...report.game, black: { name: null }, white: { name: null } } } };
}

async function postReport(saved: Saved, extraRows: Row[], context: Context): Promise<void> {
  const { stored, id } = saved;
  const note = id && describeCounted(saved, context);
  async function post(shown: StoredReport): Promise<void> {
    const { components = [], ...draft } = await reportMessage(shown, id, context);
    const content = note ? { content: subtext(note) } : {};
    await context.reply.show({ ...draft, ...content, components: [...components, ...extraRows] });
  }
  await sendPastFilters(
    () => post(stored),
    () => post(withoutNames(stored)),
  );
}
