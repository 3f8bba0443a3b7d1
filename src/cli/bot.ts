import { setTimeout } from 'node:timers/promises';
import { Connection } from '../bot/client.ts';
import type { Services } from '../bot/command.ts';
import { noToken } from '../bot/connection-errors.ts';
import { channelStage } from '../bot/match/stage.ts';
import { ReportQueue } from '../bot/report-queue.ts';
import { Router } from '../bot/router.ts';
import { COMMANDS } from '../commands/index.ts';
import { GameLoader } from '../kifu/links/loader.ts';
import { createLog } from '../log.ts';
import { MatchHost } from '../play/host.ts';
import type { Settings } from '../settings.ts';
import { openStore } from '../store/store.ts';
import { openSearcher } from './searcher.ts';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** For telling those who wait that the bot is stopping. Docker kills a container after ten seconds. */
const FAREWELL_MS = 5000;
const LINGER_MS = 1000;

/** Settles at the first signal to stop. A second one ends the process at once. */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

async function serve(settings: Settings, services: Services, stopped: Promise<void>): Promise<void> {
  const router = new Router(COMMANDS, services, settings.language);
  const connection = new Connection(settings, router, services.log);
  const { matches } = services;
  connection.watchReach((isReachable) => matches.setReachable(isReachable));
  const run = async () => {
    const { name, invite } = await connection.open();
    matches.open(channelStage(connection.client, services));
    const running = {
      en: `Kiryoku is running as ${name}. Open this link to add it to your server:`,
      ja: `Kiryoku が ${name} として起動しました。次のリンクからサーバーに追加できます。`,
    };
    console.log(`${running[settings.language]}\n${invite}`);
    await connection.lost;
  };
  try {
    await Promise.race([run(), stopped]);
  } finally {
    services.queue.close();
    const farewell = Promise.all([router.idle(), matches.close()]);
    await Promise.race([farewell, setTimeout(FAREWELL_MS, undefined, { ref: false })]);
    await connection.close();
  }
}

/** Runs the bot until SIGINT or SIGTERM. */
export async function runBot(settings: Settings): Promise<void> {
  if (!settings.token) throw noToken();
  const stopped = stopRequested();
  const log = createLog(settings.logLevel);
  const searcher = openSearcher(settings, (error) => log.warn({ error }, 'an engine was replaced'));
  const store = openStore(settings, log);
  const games = new GameLoader({ trustedPrefix: settings.cdnUrl });
  const matches = new MatchHost(store, searcher, log);
  const queue = new ReportQueue(settings.queueLimit);
  try {
    await searcher.check();
    await matches.load();
    await serve(settings, { games, searcher, store, log, queue, matches }, stopped);
  } finally {
    games.close();
    await Promise.all([searcher.close(), store.close()]);
    // discord.js cannot cancel a stalled request, which would keep the process alive for a minute.
    void setTimeout(LINGER_MS, undefined, { ref: false }).then(() => process.exit());
  }
}
