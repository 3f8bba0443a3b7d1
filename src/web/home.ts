// The first page of `kiryoku serve`: a game to rate, or a match to start. Its one user is whoever sits at this machine.
import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { type AssistedGame, analyseGame } from '../analysis/game/analyse.ts';
import type { Report } from '../analysis/game/report.ts';
import { isBarePosition } from '../analysis/position/analyse.ts';
import { onlyGame, readGames } from '../kifu/games.ts';
import { tooLarge } from '../kifu/refusals.ts';
import type { GameLoader } from '../links/loader.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import type { MatchOutput } from '../play/hosting/base-host.ts';
import type { HostedMatch } from '../play/hosting/hosted-match.ts';
import { isReportable, type Match, newMatch, reportedGameOf } from '../play/match/match.ts';
import { agreeTerms, CLOCKS, SIDE_CHOICES } from '../play/match/terms.ts';
import { opponentFor, suggestOpponents } from '../play/opponents/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import { MAX_RECORD_BYTES, SIDES, type Side } from '../shogi/game.ts';
import { HANDICAPS } from '../shogi/handicaps.ts';
import { type Reader, readerOf } from '../shogi/notation.ts';
import { latestReports } from '../store/collections/reports.ts';
import { describeResult, playerName } from '../views/text/game.ts';
import { answerWith, bodyOf, tokenOf, visitorOf } from './api.ts';
import { viewOf } from './frames.ts';
import type { Subject } from './links.ts';
import type { Action, Choice, HomeScreen } from './protocol.ts';
import { busy, type Env, limitBody } from './server.ts';
import type { WebServices } from './services.ts';

const memberId = 'local';
/** What the page sends when its address has no token. */
const HOME_TOKEN = 'home';
const RATE_MS = 5 * 60_000;
const MAX_RATING = 4;
const REPORTS_LISTED = 10;

const TERMS = z.partialRecord(z.enum(['side', 'opponent', 'handicap', 'clock']), z.string());

interface HomeServices extends WebServices {
  games: GameLoader;
  onReport(report: Report, own: Side | null, reader: Reader): Promise<void>;
}

/** Gives the report's id. */
async function rate(
  game: AssistedGame,
  side: Side | null,
  reader: Reader,
  services: HomeServices,
  signal?: AbortSignal,
) {
  const late = () => new Refusal('too-slow', TEXT.queue.tooSlow);
  const report = await within({ milliseconds: RATE_MS, late, signals: [signal] }, (ended) =>
    analyseGame(game, services.searcher, { owner: memberId, priority: 'report', signal: ended }),
  );
  const reportId = randomBytes(12).toString('base64url');
  await services.onReport(report, side, reader);
  await services.store.addReport(reportId, {
    report,
    memberId,
    guildId: null,
    side,
    createdAt: new Date().toISOString(),
  });
  return reportId;
}

/** There is no thread to keep in step, so only the end of a match needs anything done. */
export const homeOutput = (services: HomeServices): MatchOutput<HostedMatch> => ({
  show: services.showMatch,
  async conclude(match) {
    const reader = readerOf(match, match.language);
    if (isReportable(match)) await rate(reportedGameOf(match, match.language), match.terms.side, reader, services);
  },
});

function choicesFor({ language }: Reader): Choice[] {
  const choice = (name: keyof typeof TEXT.web.terms, table: Record<string, { name: Localized }>): Choice => ({
    name,
    label: TEXT.web.terms[name][language],
    options: Object.entries(table).map(([value, { name }]) => ({ value, label: name[language] })),
  });
  const opponents = Object.fromEntries(suggestOpponents('', undefined).map((id) => [id, opponentFor(id)]));
  return [
    choice('opponent', opponents),
    choice('side', SIDE_CHOICES),
    choice('handicap', HANDICAPS),
    choice('clock', CLOCKS),
  ];
}

const subjectOf = ({ id, startedAt }: Match): Subject => ({ kind: 'match', matchId: id, startedAt });

async function homeScreen(reader: Reader, { store, matches, links }: HomeServices): Promise<HomeScreen> {
  const { language } = reader;
  const recent: Action[] = [];
  const list = async (id: string, label: string, subject: Subject) =>
    recent.push({ id, label, link: await links.tokenFor({ ...reader, memberId }, subject) });
  const match = matches.current(memberId);
  if (match) await list(match.id, TEXT.web.continueMatch[language], subjectOf(match));
  for await (const { id, report } of latestReports(store, memberId, REPORTS_LISTED)) {
    const { game } = report;
    const [black, white] = SIDES.map((side) => playerName(game, side, language));
    const label = `▲${black} △${white}${TEXT.punctuation.dot[language]}${describeResult(game, language)}`;
    await list(id, label, { kind: 'report', reportId: id });
  }
  const limit = { bytes: MAX_RECORD_BYTES, message: tooLarge().text[language] };
  return { kind: 'home', ...viewOf(reader, 'black'), choices: choicesFor(reader), limit, recent };
}

/** These go before the routes that need a link. `rate` and `play` answer with the link to go on to. */
export function homeRoutes(services: HomeServices): Hono<Env> {
  const { games, matches, links, showMatch } = services;
  let rating = 0;
  return new Hono<Env>()
    .get('/screen', async (context, next) => {
      if (tokenOf(context) !== HOME_TOKEN) return next();
      return answerWith(await homeScreen(visitorOf(context), services)).send(context);
    })
    .post('/rate', limitBody(MAX_RECORD_BYTES, tooLarge), async (context) => {
      tokenOf(context);
      const { req } = context;
      const reader = visitorOf(context);
      if (rating >= MAX_RATING) throw busy();
      rating++;
      try {
        // A file's encoding is found from its bytes. Only pasted text can be a link.
        const game = req.header('Content-Type')?.startsWith('text/')
          ? await games.fromText(await req.text(), req.raw.signal)
          : onlyGame(await readGames(Buffer.from(await req.arrayBuffer())));
        if (isBarePosition(game)) throw new Refusal('bare-position', TEXT.web.barePosition);
        if (game.moves.length === 0) throw new Refusal('no-moves', TEXT.position.noMoves);
        const reportId = await rate(game, null, reader, services, req.raw.signal);
        return context.json({ link: await links.tokenFor({ ...reader, memberId }, { kind: 'report', reportId }) });
      } finally {
        rating--;
      }
    })
    .post('/play', limitBody(1024), async (context) => {
      tokenOf(context);
      const reader = visitorOf(context);
      const terms = agreeTerms(await bodyOf(context, TERMS));
      const place = { memberId, guildId: null, channelId: '', testGame: null };
      const match = { ...newMatch(terms, TEXT.match.you[reader.language]), ...reader, ...place };
      async function make(current?: HostedMatch) {
        if (current && isReportable(current)) throw new Refusal('already-playing', TEXT.match.underWay(''));
        return match;
      }
      await matches.start(memberId, make, showMatch);
      return context.json({ link: await links.tokenFor({ ...reader, memberId }, subjectOf(match)) });
    });
}
