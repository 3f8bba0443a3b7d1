import { randomBytes } from 'node:crypto';
import { subtext } from 'discord.js';
import { analyseGame } from '../analysis/analyse-game.ts';
import type { Origin } from '../analysis/played-game.ts';
import type { Report } from '../analysis/report.ts';
import { type Counted, countGame, sideByName } from '../club/counting.ts';
import type { Game, Side } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import type { Keep } from '../store/erasures.ts';
import type { StoredReport } from '../store/records.ts';
import type { Context } from './command.ts';
import type { Row } from './components.ts';
import { describeCounted } from './counted-note.ts';
import { sendPastFilters } from './discord-errors.ts';
import { progressBar, withProgress } from './progress.ts';
import { reportMessage } from './report-message.ts';
import type { Turn } from './report-queue.ts';

export interface ReportRequest {
  /** Called once the request is acknowledged. */
  load(signal: AbortSignal): Promise<Game> | Game;
  /** The side that the member played, if they said. Otherwise their site names may tell. */
  side: Side | null;
  origin: Origin;
  /** The member's, for a leaderboard. */
  name: string;
  /** Buttons to go under the report's own. */
  extraRows?: Row[];
}

interface Saved {
  id: string | null;
  counted?: Counted;
}

/** Queues a game, shows the progress, counts the game for the member if they played it, and answers with the report. */
export async function reportOnGame(request: ReportRequest, context: Context): Promise<Report> {
  const { memberId, member, guildId, queue, reply, store } = context;
  const turn = queue.join(memberId);
  try {
    return await store.erasures.guard([memberId, guildId], async (keep) => {
      await reply.acknowledge();
      const report = await analyseInTurn(request, turn, context);
      const side = request.side ?? sideByName(report.game, member);
      const stored = { report, memberId, guildId, side, createdAt: new Date().toISOString() };
      await postReport(stored, await save(stored, request, keep, context), request.extraRows ?? [], context);
      return report;
    });
  } catch (error) {
    throw turn.signal.aborted ? turn.signal.reason : error;
  } finally {
    turn.leave();
  }
}

function analyseInTurn({ load }: ReportRequest, turn: Turn, context: Context): Promise<Report> {
  const { memberId, language, queue, searcher } = context;
  let share: number | undefined;

  function describe(): Localized {
    const place = turn.place();
    if (place) {
      const wait = queue.likelyWait(place);
      return TEXT.queue.place(place, wait);
    }
    if (share === undefined) return TEXT.queue.reading;
    return TEXT.queue.analysing(progressBar(share));
  }

  async function work(): Promise<Report> {
    // Read before waiting, so that a bad record is refused at once.
    const game = await load(turn.signal);
    await turn.wait();
    share = 0;
    return analyseGame(game, searcher, { owner: memberId, priority: 'report', signal: turn.signal }, (done, total) => {
      // The total grows as suspects are found. The bar leaves room for that, and never goes back.
      share = Math.max(share ?? 0, done / (total + game.moves.length / 4));
    });
  }

  return withProgress(context, () => describe()[language], work);
}

/** A report is worth showing even when it cannot be stored. Then it has no id. */
async function save(
  stored: StoredReport,
  { origin, name }: ReportRequest,
  keep: Keep,
  context: Context,
): Promise<Saved> {
  const { store, log } = context;
  const { report, side, memberId, guildId } = stored;
  const saved: Saved = { id: null };
  await keep(async () => {
    const reportId = randomBytes(12).toString('base64url');
    await store.addReport(reportId, stored);
    saved.id = reportId;
    if (side) saved.counted = await countGame(store, { report, reportId, side, origin, memberId, name, guildId });
  }).catch((error) => {
    // The host keeps a match and tries again, but nobody would send it twice.
    if (origin === 'match') throw error;
    log.error({ error }, 'a report could not be stored');
  });
  return saved;
}

function withoutNames({ report, ...rest }: StoredReport): StoredReport {
  return { ...rest, report: { ...report, game: { ...report.game, black: { name: null }, white: { name: null } } } };
}

async function postReport(
  stored: StoredReport,
  { id, counted }: Saved,
  extraRows: Row[],
  context: Context,
): Promise<void> {
  const note = id && describeCounted(stored, counted, context);
  async function post(shown: StoredReport): Promise<void> {
    const { components = [], ...draft } = await reportMessage(shown, id, context);
    await context.reply.show({
      ...draft,
      ...(note && { content: subtext(note) }),
      components: [...components, ...extraRows],
    });
  }
  await sendPastFilters(
    () => post(stored),
    () => post(withoutNames(stored)),
  );
}
