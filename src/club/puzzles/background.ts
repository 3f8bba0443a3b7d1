// The work that nobody asks for: the daily posts, and the search of shared games.
import { schedule } from 'node-cron';
import type { Log } from '../../shared/log.ts';
import { within, yieldToEventLoop } from '../../shared/time.ts';
import type { Store } from '../../store/store.ts';
import type { Searcher } from '../../usi/search.ts';
import { type DailyPublisher, postDaily } from './daily.ts';
import { updateSharedGames } from './shared-games.ts';

/** Every time zone's hours begin on a multiple of this. */
const ROUND_MINUTES = 15;
const ROUND_MS = ROUND_MINUTES * 60_000;
const GAMES_A_ROUND = { all: 30, aServer: 6 };

/** Runs now and then every quarter of an hour, never twice at once. */
function repeat(round: (signal: AbortSignal) => Promise<void>): { close(): Promise<void> } {
  const closing = new AbortController();
  let running: Promise<void> | undefined;
  const run = () => {
    running ??= round(closing.signal).finally(() => {
      running = undefined;
    });
  };
  const options = { timezone: 'UTC', missedExecutionTolerance: ROUND_MS, suppressMissedWarning: true };
  const task = schedule(`*/${ROUND_MINUTES} * * * *`, run, options);
  run();
  return {
    async close() {
      closing.abort();
      await task.destroy();
      await running;
    },
  };
}

export function startPuzzleTasks(
  services: { store: Store; searcher: Searcher; log: Log },
  publisher: DailyPublisher,
  guildIds: () => string[],
): { close(): Promise<void> } {
  const { store, log } = services;

  async function postAll(closing: AbortSignal): Promise<void> {
    for (const guildId of guildIds()) {
      await yieldToEventLoop();
      if (closing.aborted) return;
      await postDaily(store, publisher, guildId).then(
        (problem) => problem && log.info({ problem }, 'a daily puzzle cannot be posted'),
        (error) => log.warn({ error }, 'a daily puzzle will be tried again'),
      );
    }
  }

  let rounds = 0;
  async function searchAll(closing: AbortSignal): Promise<void> {
    const all = guildIds();
    // Each round starts at another server, so that none uses up the games of every round.
    const first = rounds++ % all.length;
    let left = GAMES_A_ROUND.all;
    for (const guildId of [...all.slice(first), ...all.slice(0, first)]) {
      await yieldToEventLoop();
      const limit = Math.min(left, GAMES_A_ROUND.aServer);
      const deadline = { milliseconds: ROUND_MS, late: () => new Error('timed out'), signals: [closing] };
      try {
        left -= await within(deadline, (signal) => updateSharedGames(services, guildId, limit, signal));
      } catch (error) {
        if (closing.aborted) return;
        left -= limit;
        log.warn({ error }, "a server's games will be searched for puzzles later");
      }
    }
  }

  const tasks = [repeat(postAll), repeat(searchAll)];
  return { close: async () => void (await Promise.all(tasks.map((task) => task.close()))) };
}
