import { randomBytes } from 'node:crypto';
import { analyseGame } from '../analysis/analyse-game.ts';
import type { Report } from '../analysis/report.ts';
import type { Game, Side } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import type { StoredReport } from '../store/store.ts';
import type { Context } from './command.ts';
import type { Row } from './components.ts';
import { sendPastFilters } from './discord-errors.ts';
import { progressBar, withProgress } from './progress.ts';
import { reportMessage } from './report-message.ts';
import type { Turn } from './report-queue.ts';

export interface ReportRequest {
  /** Called once the request is acknowledged. */
  load(signal: AbortSignal): Promise<Game> | Game;
  /** The side that the member played, if known. */
  side: Side | null;
  /** Buttons to go under the report's own. */
  extraRows?: Row[];
}

/** Queues a game, shows the progress, and answers with the report. */
export async function reportOnGame(request: ReportRequest, context: Context): Promise<Report> {
  const { memberId, guildId, queue, reply } = context;
  const turn = queue.join(memberId);
  try {
    await reply.acknowledge();
    const report = await analyseInTurn(request, turn, context);
    const stored = { report, memberId, guildId, side: request.side, createdAt: new Date().toISOString() };
    await postReport(stored, request.extraRows ?? [], context);
    return report;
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
      const { en, ja } = queue.likelyWait(place);
      return { en: `Number ${place} in the queue, ${en} to wait…`, ja: `順番待ちの${place}番目です（あと${ja}）…` };
    }
    if (share === undefined) return { en: 'Reading the game…', ja: '棋譜を読み込んでいます…' };
    return { en: `Analysing… ${progressBar(share)}`, ja: `解析中… ${progressBar(share)}` };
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

/** The id that a report is now stored under. A report is worth showing even when it cannot be stored. */
async function save(stored: StoredReport, { store, log }: Context): Promise<string | null> {
  const id = randomBytes(12).toString('base64url');
  try {
    await store.addReport(id, stored);
    return id;
  } catch (error) {
    log.error({ error }, 'a report could not be stored');
    return null;
  }
}

function withoutNames({ report, ...rest }: StoredReport): StoredReport {
  return { ...rest, report: { ...report, game: { ...report.game, black: { name: null }, white: { name: null } } } };
}

async function postReport(stored: StoredReport, extraRows: Row[], context: Context): Promise<void> {
  const id = await save(stored, context);
  async function post(shown: StoredReport): Promise<void> {
    const { components = [], ...draft } = await reportMessage(shown, id, context.language);
    await context.reply.show({ ...draft, components: [...components, ...extraRows] });
  }
  await sendPastFilters(
    () => post(stored),
    () => post(withoutNames(stored)),
  );
}
