import { setTimeout } from 'node:timers/promises';
import { Connection, noToken } from '../bot/client.ts';
import type { Services } from '../bot/command.ts';
import { channelOutput } from '../bot/match/posting.ts';
import { Placeholders } from '../bot/placeholders.ts';
import { RateLimiter } from '../bot/rate-limiter.ts';
import { ReportQueue } from '../bot/report/queue.ts';
import { Router } from '../bot/router.ts';
import { startServerTasks } from '../bot/servers.ts';
import { COMMANDS } from '../commands/index.ts';
import { GameLoader } from '../links/loader.ts';
import { TEXT } from '../locales/index.ts';
import { MatchHost } from '../play/hosting/host.ts';
import { createLog } from '../shared/log.ts';
import { openKeyv } from '../store/backend.ts';
import { openStore } from '../store/store.ts';
import { openExtraEngines, openSearcher } from './engines.ts';
import { type Checks, Monitor } from './monitor.ts';
import type { Settings } from './settings.ts';
import { stopRequested } from './stop.ts';

// Docker kills a container after ten seconds.
/** For finishing what has been asked. */
const DRAIN_MS = 5000;
/** For telling those who still wait that the bot is stopping. */
const FAREWELL_MS = 3000;
const LINGER_MS = 1000;

const pause = (ms: number) => setTimeout(ms, undefined, { ref: false });

interface Closable {
  close(): Promise<void>;
}

async function drain(others: Closable[], { matches, queue }: Services): Promise<void> {
  matches.setReachable(false);
  const finished = Promise.all([...others, matches].map((each) => each.close()));
  await Promise.race([finished, pause(DRAIN_MS)]);
  queue.close();
  await Promise.race([finished, pause(FAREWELL_MS)]);
}

interface Runtime {
  monitor: Monitor;
  checks: Checks;
  placeholders: Placeholders;
  stopped: Promise<void>;
}

async function serve(settings: Settings, services: Services, { monitor, checks, placeholders, stopped }: Runtime) {
  const { language: usualLanguage } = settings;
  const limiter = new RateLimiter(settings);
  const router = new Router(COMMANDS, services, {
    usualLanguage,
    limiter,
    placeholders,
    onEnded: monitor.requestMeter(),
  });
  const connection = new Connection(settings, router, services.log);
  const { matches } = services;
  const atWork: Closable[] = [router];
  let isConnected = false;
  connection.watchReach((isReachable) => {
    isConnected = isReachable;
    matches.setReachable(isReachable);
  });
  const run = async () => {
    await monitor.listen({ discord: () => isConnected && connection.client.isReady(), ...checks });
    const { name, invite } = await connection.open();
    matches.open(channelOutput(connection.client, services));
    atWork.push(startServerTasks(connection.client, services));
    void placeholders.mend(connection.client);
    const running = TEXT.bot.running(name);
    console.log(`${running[settings.language]}\n${invite}`);
    await connection.lost;
  };
  try {
    await Promise.race([run(), stopped]);
  } finally {
    monitor.close();
    await drain(atWork, services);
    await connection.close();
  }
}

/** Runs the bot until SIGINT or SIGTERM. */
export async function runBot(settings: Settings): Promise<void> {
  if (!settings.token) throw noToken();
  const stopped = stopRequested();
  const log = createLog(settings.logLevel);
  const monitor = new Monitor('bot', settings, log);
  const extraEngines = openExtraEngines(settings, (error) => log.warn({ error }, "an opponent's engine failed"));
  const engines = openSearcher(settings, (error) => log.warn({ error }, 'an engine failed, or is out of reach'));
  const searcher = monitor.meter(engines);
  const store = openStore(settings, log);
  const notes = openKeyv(settings);
  const placeholders = new Placeholders(notes, log);
  const games = new GameLoader({ trustedPrefix: settings.cdnUrl });
  const matches = new MatchHost(store, searcher, log, extraEngines);
  const queue = new ReportQueue(settings.queueLimit, searcher);
  const checks = { engines: () => engines.check({ now: true }), store: () => store.matchIndex.get('0') };
  try {
    await engines.check();
    await Promise.all([matches.load(), placeholders.load()]);
    await serve(settings, { games, searcher, store, log, queue, matches }, { monitor, checks, placeholders, stopped });
  } finally {
    games.close();
    await Promise.all([
      engines.close(),
      extraEngines.close(),
      store.close(),
      placeholders.flush().then(() => notes.disconnect()),
    ]);
    // discord.js cannot cancel a stalled request, which would keep the process alive for a minute.
    void pause(LINGER_MS).then(() => process.exit());
  }
}
