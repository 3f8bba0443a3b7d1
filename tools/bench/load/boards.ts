// Discord's acknowledgements while hundreds of web boards are open, against the same bot with none open.
import { randomInt } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { loadavg } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { median } from 'simple-statistics';
import { loadSettings } from '../../../src/app/settings.ts';
import type { Match } from '../../../src/play/match/match.ts';
import { itemAt } from '../../../src/shared/arrays.ts';
import { createLog } from '../../../src/shared/log.ts';
import { SIDES } from '../../../src/shogi/game.ts';
import { readerOf } from '../../../src/shogi/notation.ts';
import { openStore } from '../../../src/store/store.ts';
import { Links } from '../../../src/web/links.ts';
import type { PlayScreen } from '../../../src/web/protocol.ts';
import { freePort } from '../../support/free-port.ts';
import { isPrompt, midGame, summarise } from './burst.ts';
import { type Answer, type LoadClub, megabytes, newMember, verdict } from './club.ts';
import { storeBotMatch, storeChallenge } from './crowd.ts';

export interface BoardsOptions {
  boards: number;
  seconds: number;
}

const GAMES = 100;
const PROBE_MS = 50;
const QUIET_MS = 5000;
const THINK_MS = { least: 5000, most: 25_000 };

/** A token for each board, half of them in matches against the bot, and one to watch the first match between members. */
async function seed(club: LoadClub, games: string[][], count: number) {
  const store = openStore(loadSettings({ KIRYOKU_DATA_DIR: club.folder }, club.folder), createLog('error'));
  const lines = games.map((game, index) => midGame(game, index).moves);
  const tokensOf = (match: Match, kind: 'match' | 'watch') =>
    Promise.all(
      SIDES.map((side) => match[side]).flatMap((party) =>
        party.kind === 'member' && party.memberId
          ? new Links(store, '').tokenFor(
              { ...readerOf({}, 'ja'), memberId: party.memberId },
              { kind, matchId: match.id, startedAt: match.startedAt },
            )
          : [],
      ),
    );
  const players: string[] = [];
  let watch: string | undefined;
  for (let index = 0; players.length < count; index++) {
    const storeMatch = index % 3 === 0 ? storeChallenge : storeBotMatch;
    const match = await storeMatch(store, club, newMember(`player ${index}`), itemAt(lines, index % lines.length));
    players.push(...(await tokensOf(match, 'match')));
    watch ??= (await tokensOf(match, 'watch'))[0];
  }
  await store.close();
  return { players: players.slice(0, count), watch: watch ?? '' };
}

/** Makes the requests that a page makes, each board from an address of its own. */
function pagesAt(origin: string) {
  const counts = { opened: 0, changes: 0, moves: 0, refused: 0 };
  let addresses = 0;

  /** Resolves once `signal` aborts. With `thinkMs`, it plays a random move that long into each turn. */
  async function open(token: string, signal: AbortSignal, thinkMs?: () => number): Promise<void> {
    const headers = { Authorization: `Bearer ${token}`, 'X-Forwarded-For': `board ${addresses++}` };
    async function request(path: string, body?: object): Promise<string> {
      const method = body ? 'POST' : 'GET';
      const response = await fetch(`${origin}/${path}`, { method, headers, signal, body: JSON.stringify(body) });
      counts.refused += Number(!response.ok);
      return response.text();
    }
    const fail = (error: unknown) => signal.aborted || Promise.reject(error);
    async function move({ frames, revision }: PlayScreen, afterMs: number): Promise<void> {
      const legal = frames.at(-1)?.legal ?? [];
      await setTimeout(afterMs, undefined, { signal });
      await request('api/act', { id: 'move', usi: legal[randomInt(legal.length)], revision });
      counts.moves++;
    }
    async function follow(): Promise<void> {
      for (const path of ['', 'assets/page.js', 'assets/page.css', 'assets/kanji-kanji.css']) await request(path);
      let screen: PlayScreen = JSON.parse(await request('api/screen'));
      counts.opened++;
      for (let answered = 0; screen.version; ) {
        if (thinkMs && screen.frames.at(-1)?.legal && answered !== screen.revision) {
          answered = screen.revision;
          move(screen, thinkMs()).catch(fail);
        }
        const { version } = screen;
        screen = JSON.parse(await request(`api/screen?after=${version}`));
        counts.changes += Number(screen.version !== version);
      }
    }
    await follow().catch(fail);
  }
  return { counts, open };
}

/** Members ask for /help, one after another, for as long as `work` takes. */
async function probe(club: LoadClub, work: Promise<unknown>): Promise<Answer[]> {
  const answers: Promise<Answer>[] = [];
  for (const ended = work.then(() => true); !(await Promise.race([ended, setTimeout(PROBE_MS)])); )
    answers.push(club.command(newMember(`asker ${answers.length}`), 'help'));
  return Promise.all(answers);
}

export async function boards(club: LoadClub, take: (count: number) => string[][], options: BoardsOptions) {
  const { players, watch } = await seed(club, take(GAMES), options.boards);
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const bot = await club.start({
    KIRYOKU_PUBLIC_URL: origin,
    KIRYOKU_WEB_PORT: `${port}`,
    KIRYOKU_SERVER_RATE: '100000',
  });

  async function during(
    name: string,
    openAll: (open: ReturnType<typeof pagesAt>['open'], ended: AbortSignal) => Promise<void>[],
  ) {
    const { counts, open } = pagesAt(origin);
    const ended = new AbortController();
    setMaxListeners(0, ended.signal);
    const timeUp = setTimeout(1000 * options.seconds).then(() => ended.abort());
    const answers = await probe(club, Promise.all([timeUp, ...openAll(open, ended.signal)]));
    console.log(`${name}: ${JSON.stringify(counts)}`);
    verdict(
      counts.opened >= options.boards && counts.moves > 0 && counts.refused === 0,
      'every board opens, and none is refused',
    );
    return answers;
  }

  const none = await probe(club, setTimeout(QUIET_MS));
  const watching = await during('All watch one match, with a move each second', (open, ended) => [
    ...players.slice(0, 2).map((token) => open(token, ended, () => 1000)),
    ...players.map(() => open(watch, ended)),
  ]);
  const playing = await during('All play', (open, ended) =>
    players.map((token) => open(token, ended, () => randomInt(THINK_MS.least, THINK_MS.most))),
  );

  summarise({ 'no board': none, watching, playing });
  const usual = (answers: Answer[]) => Math.max(1, median(answers.map(({ acknowledgedMs }) => acknowledgedMs)));
  const ratios = [watching, playing].map((answers) => (usual(answers) / usual(none)).toFixed(1));
  console.log(`Median acknowledgements are ${ratios.join(' and ')} times that with no board.`);
  console.log(`Load average ${loadavg()[0]?.toFixed(1)}; peak memory ${megabytes(bot.peakBytes())}.`);
  verdict([...watching, ...playing].every(isPrompt), 'every interaction is acknowledged within a second');
}
