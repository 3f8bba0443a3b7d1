import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Connection, noToken } from '../bot/client.ts';
import { challengeOutput, showChallenge } from '../bot/match/challenge-posting.ts';
import { channelOutput, showInPlace } from '../bot/match/posting.ts';
import { Placeholders } from '../bot/placeholders.ts';
import { RateLimiter } from '../bot/rate-limiter.ts';
import { ReportQueue } from '../bot/report/queue.ts';
import { Router } from '../bot/router.ts';
import { startServerTasks } from '../bot/servers.ts';
import { COMMANDS } from '../commands/index.ts';
import { sharedPolicy } from '../engine/policy.ts';
import { GameLoader } from '../links/loader.ts';
import { TEXT } from '../locales/index.ts';
import type { Show } from '../play/hosting/base-host.ts';
import { MatchHost } from '../play/hosting/host.ts';
import { createLog, type Log } from '../shared/log.ts';
import { openLocked } from '../store/backend.ts';
import { openStore, type Store } from '../store/store.ts';
import { apiRoutes } from '../web/api.ts';
import { Links } from '../web/links.ts';
import { DEFAULT_WEB_PORT, WebServer } from '../web/server.ts';
import { openExtraEngines, openSearcher } from './engines.ts';
import { Monitor } from './monitor.ts';
import type { Settings } from './settings.ts';
import { stopRequested } from './stop.ts';

// Together these stay under the ten seconds after which Docker kills a container.
/** For finishing the requests under way. */
const DRAIN_MS = 5000;
/** For telling those who still wait that the bot is stopping. */
const NOTIFY_MS = 3000;
const EXIT_MS = 1000;

const pause = (ms: number) => setTimeout(ms, undefined, { ref: false });

async function serve(settings: Settings, store: Store, log: Log, stopped: Promise<unknown>): Promise<void> {
  const monitor = new Monitor('bot', settings, log);
  const extraEngines = openExtraEngines(settings, (error) => log.warn({ error }, "an opponent's engine failed"));
  const engines = openSearcher(settings, (error) => log.warn({ error }, 'an engine failed, or is out of reach'));
  const searcher = monitor.meter(engines);
  const games = new GameLoader({ trustedPrefix: settings.cdnUrl });
  const matches = new MatchHost(store, searcher, log, extraEngines);
  const queue = new ReportQueue(settings.queueLimit, searcher);
  const links = settings.publicUrl ? new Links(store, settings.publicUrl) : undefined;
  const services = { games, searcher, store, log, queue, matches, links, followLimits: settings.followLimits };
  const onEnded = monitor.requestMeter();
  const placeholders = new Placeholders(store.placeholders, log);
  const router = new Router(COMMANDS, services, {
    usualLanguage: settings.language,
    limiter: new RateLimiter(settings),
    placeholders,
    onEnded,
  });
  const connection = new Connection(settings, router, log);
  const running: { close(): Promise<void> }[] = [router, matches];
  let isConnected = false;
  connection.watchReach((isReachable) => {
    isConnected = isReachable;
    matches.setReachable(isReachable, connection.secondsUnheard);
  });

  /** While Discord is out of reach, a move on a page does not wait for it. The host posts the board afterwards. */
  const ifConnected =
    <M>(show: Show<M>): Show<M> =>
    (match, seconds) =>
      isConnected ? show(match, seconds) : Promise.reject(new Error('Discord is out of reach'));

  async function serveBoard(links: Links): Promise<WebServer> {
    const { publicUrl = '', webHost: host, webPort = DEFAULT_WEB_PORT } = settings;
    const shows = {
      showMatch: ifConnected(showInPlace(connection.client, services)),
      showChallenge: ifConnected(showChallenge(connection.client, services)),
    };
    const server = new WebServer(apiRoutes({ ...services, ...shows, links }), {
      log,
      basePath: new URL(publicUrl).pathname,
      onEnded: (outcome, seconds) => onEnded('web', outcome, seconds),
    });
    log.info({ host, webPort: await server.listen(webPort, host) }, 'serving the web board');
    return server;
  }

  async function run(): Promise<void> {
    await monitor.listen({
      discord: () => isConnected && connection.client.isReady(),
      engines: () => engines.check({ now: true }),
      store: () => store.matchIndex.get('0'),
    });
    const { name, invite } = await connection.open();
    if (links) running.push(await serveBoard(links));
    matches.open(channelOutput(connection.client, services), () => connection.secondsUnheard);
    matches.challenges.open(challengeOutput(connection.client, services), () => connection.secondsUnheard);
    running.push(startServerTasks(connection.client, services));
    running.push(...COMMANDS.flatMap((command) => command.start?.(connection.client, services) ?? []));
    void placeholders.replaceInterrupted(connection.client);
    console.log(`${TEXT.bot.running(name)[settings.language]}\n${invite}`);
    await connection.lost;
  }

  try {
    await engines.check();
    await Promise.all([matches.load(), placeholders.load()]);
    // Loading the network blocks, which would hold up all who move as soon as the bot is back.
    if (matches.underWay().length > 0) sharedPolicy();
    await Promise.race([run(), stopped]);
  } finally {
    monitor.close();
    matches.setReachable(false);
    const finished = Promise.all(running.map((each) => each.close()));
    await Promise.race([finished, pause(DRAIN_MS)]);
    queue.close();
    await Promise.race([finished, pause(NOTIFY_MS)]);
    await connection.close();
    games.close();
    await Promise.all([engines.close(), extraEngines.close(), placeholders.flush()]);
  }
}

/** Runs the bot until SIGINT or SIGTERM, or until another process takes over its store. */
export async function runBot(settings: Settings): Promise<void> {
  if (!settings.token) throw noToken();
  const log = createLog(settings.logLevel);
  const lockLost = new AbortController();
  const store = openStore(settings, log, await openLocked(settings, (refusal) => lockLost.abort(refusal)));
  try {
    await serve(settings, store, log, Promise.race([stopRequested(), once(lockLost.signal, 'abort')]));
    lockLost.signal.throwIfAborted();
  } finally {
    await store.close();
    // discord.js cannot cancel a stalled request, which would keep the process alive for a minute.
    void pause(EXIT_MS).then(() => process.exit());
  }
}
