import { once } from 'node:events';
import type { Report } from '../analysis/game/report.ts';
import { openExtraEngines, openSearcher } from '../app/engines.ts';
import type { Settings } from '../app/settings.ts';
import { GameLoader } from '../links/loader.ts';
import { TEXT } from '../locales/index.ts';
import { MatchHost } from '../play/hosting/host.ts';
import { createLog } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Side } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import { SqliteAdapter } from '../store/sqlite.ts';
import { openStore } from '../store/store.ts';
import { apiRoutes } from '../web/api.ts';
import { homeOutput, homeRoutes } from '../web/home.ts';
import { Links } from '../web/links.ts';
import { DEFAULT_WEB_PORT, WebServer } from '../web/server.ts';
import { print, warn } from './terminal.ts';

const LOOPBACK = '127.0.0.1';

export interface ServeOptions {
  port?: number;
  out?: string;
}

/** `kiryoku serve`: the web board for this machine alone. Its store is in memory, so it can run beside the bot. */
export async function serve({ port, out }: ServeOptions, settings: Settings, signal: AbortSignal): Promise<void> {
  const { language } = settings;
  const log = createLog(settings.logLevel);
  const store = openStore(settings, log, new SqliteAdapter(':memory:', 'write'));
  const extraEngines = openExtraEngines(settings);
  const searcher = openSearcher(settings);
  const games = new GameLoader();
  const matches = new MatchHost(store, searcher, log, extraEngines);

  /** A report that cannot be saved is still shown. */
  async function onReport(report: Report, own: Side | null, reader: Reader): Promise<void> {
    if (out === undefined) return;
    const { saveReport } = await import('./save.ts');
    await saveReport(out, own ? 'match' : 'game', report, { ...reader, viewpoint: own ?? 'black' }, own).then(
      (folder) => print(TEXT.terminal.savedIn[language] + folder),
      (error) => (error instanceof Refusal ? warn(error.text[language]) : Promise.reject(error)),
    );
  }

  const showNowhere = async () => undefined;
  const shows = { showMatch: showNowhere, showChallenge: showNowhere };
  const services = { store, searcher, games, matches, log, links: new Links(store, ''), ...shows, onReport };
  const server = new WebServer(homeRoutes(services).route('/', apiRoutes(services)), { log, isLocal: true });
  try {
    await searcher.check();
    matches.open(homeOutput(services));
    const wanted = port ?? settings.webPort;
    const listening = await server
      .listen(wanted ?? DEFAULT_WEB_PORT, LOOPBACK)
      .catch((error) => (wanted === undefined ? server.listen(0, LOOPBACK) : Promise.reject(error)));
    print(TEXT.web.serving[language], `http://${LOOPBACK}:${listening}/`);
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    games.close();
    await Promise.all([server.close(), matches.close(), searcher.close(), extraEngines.close()]);
    await store.close();
  }
}
