// What a link may ask for. Every request carries its link's token, and is checked afresh.
import { type Context, Hono } from 'hono';
import { LRUCache } from 'lru-cache';
import PQueue from 'p-queue';
import { z } from 'zod';
import { TEXT } from '../locales/index.ts';
import { showsMatch } from '../play/hosting/fair-play.ts';
import { Refusal } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import { TokenBucket } from '../shared/token-bucket.ts';
import { type Reader, readerOf } from '../shogi/notation.ts';
import { isUsiMove } from '../shogi/rules.ts';
import { reportGone } from '../store/collections/reports.ts';
import { usePuzzle, useRetry } from './exercises.ts';
import { firstFrame, framesAfter } from './frames.ts';
import { ACTIONS, MAX_BODY_BYTES, REVIEWS, WHAT_IF } from './limits.ts';
import { badLink, type Grant, type Subject } from './links.ts';
import { actInMatch, matchScreen } from './match.ts';
import type { Act, Answer, Screen } from './protocol.ts';
import { reviewScreen, whatIf } from './review.ts';
import { admit, Body, busy, chosenLanguage, type Env, limitBody } from './server.ts';
import type { WebServices } from './services.ts';
import { ThreadUpdates } from './thread-updates.ts';

const USI = z.string().refine(isUsiMove);
const ACT = z.object({ id: z.string(), usi: USI.optional(), revision: z.number() });
const QUESTION = z.object({ ply: z.number().int().min(0), moves: z.array(USI).min(1) });

const notAllowed = () => new Refusal('not-allowed', TEXT.web.notAllowed);

export async function bodyOf<T>({ req }: Context, schema: z.ZodType<T>): Promise<T> {
  const { data } = schema.safeParse(await req.json().catch(() => undefined));
  if (data === undefined) throw new Refusal('bad-request', TEXT.web.badRequest);
  return data;
}

/** No other site can make a browser send this header, so every request needs it. */
export function tokenOf({ req }: Context): string {
  const [, token] = /^Bearer (\S+)$/.exec(req.header('Authorization') ?? '') ?? [];
  if (!token) throw badLink();
  return token;
}

export const visitorOf = (context: Context<Env>): Reader => readerOf({}, context.var.language);

export const answerWith = (screen: Screen): Body =>
  new Body(JSON.stringify({ ...screen, madeAt: performance.timeOrigin + performance.now() } satisfies Answer));

const isFor = <Kind extends Subject['kind']>(grant: Grant, ...kinds: Kind[]): grant is Grant<Kind> =>
  kinds.some((kind) => kind === grant.subject.kind);

function enqueue<T>(queue: PQueue, waiting: number, work: () => Promise<T>): Promise<T> {
  if (queue.size >= waiting) throw busy();
  return queue.add(work, { throwOnTimeout: true });
}

export function apiRoutes(services: WebServices): Hono<Env> {
  const { store, searcher, matches, links } = services;
  const buckets = {
    match: new TokenBucket(ACTIONS.match),
    exercise: new TokenBucket(ACTIONS.exercise),
    whatIf: new TokenBucket(WHAT_IF.perMinute),
  };
  const questions = new PQueue({ concurrency: WHAT_IF.atOnce });
  const reviewing = new PQueue({ concurrency: REVIEWS.atOnce });
  const reviews = new LRUCache<string, Promise<Body>>({
    max: REVIEWS.cached,
    ttl: REVIEWS.cachedMs,
    ttlAutopurge: true,
  });
  const updates = new ThreadUpdates();
  /** The links whose last action is still being answered. */
  const acting = new Set<string>();

  async function grantOf(context: Context<Env>): Promise<Grant> {
    const grant = await links.open(tokenOf(context), visitorOf(context));
    // A watcher's link is passed on, so it follows the browser's language, as a public one does.
    const language = isFor(grant, 'watch') ? context.var.language : (chosenLanguage(context) ?? grant.language);
    context.set('language', language);
    return language === grant.language ? grant : { ...grant, ...readerOf({ pieces: grant.pieces }, language) };
  }

  async function storedReport({ subject }: Grant<'report'>) {
    const stored = await store.reports.get(subject.reportId);
    if (!stored) throw reportGone();
    return stored;
  }

  /** A report that has just been posted is opened by many at once. */
  async function review(grant: Grant<'report'>): Promise<Body> {
    const { report, side } = await storedReport(grant);
    const key = [grant.subject.reportId, grant.language, grant.notation, grant.pieces].join(' ');
    const make = async () => answerWith(await reviewScreen(report, side, grant, true));
    const body = reviews.get(key) ?? enqueue(reviewing, REVIEWS.waiting, make);
    if (!reviews.has(key)) reviews.set(key, body);
    return body;
  }

  async function screenFor(grant: Grant, { req }: Context): Promise<Body> {
    if (isFor(grant, 'report')) return review(grant);
    if (isFor(grant, 'match', 'watch')) {
      const after = req.query('after');
      return answerWith(await matchScreen(grant, services, after ? { after, signal: req.raw.signal } : undefined));
    }
    return answerWith(await useExercise(grant));
  }

  function useExercise(grant: Grant, act?: Act): Promise<Screen> {
    if (!isFor(grant, 'puzzle', 'retry')) throw notAllowed();
    admit(buckets.exercise, grant.memberId);
    return isFor(grant, 'puzzle') ? usePuzzle(grant, services, act) : useRetry(grant as Grant<'retry'>, services, act);
  }

  async function perform(grant: Grant, act: Act): Promise<Screen> {
    if (!isFor(grant, 'match')) return useExercise(grant, act);
    admit(buckets.match, grant.memberId);
    await actInMatch(grant, act, services, updates);
    return matchScreen(grant, services);
  }

  async function ask(grant: Grant<'report'>, { ply, moves }: z.infer<typeof QUESTION>, signal: AbortSignal) {
    if (moves.length > WHAT_IF.plies) throw new Refusal('line-too-long', TEXT.web.whatIf.tooLong(WHAT_IF.plies));
    admit(buckets.whatIf, grant.memberId || grant.subject.reportId);
    const { game } = (await storedReport(grant)).report;
    const start = firstFrame({ sfen: game.initialSfen });
    const usis = [...game.moves.slice(0, ply).map(({ usi }) => usi), ...moves];
    const frames = [start, ...framesAfter(start, usis, grant)];
    const [before, tried, usi] = [frames[ply + moves.length - 1], frames[ply + moves.length], moves.at(-1)];
    if (!before || !tried || !usi) throw new Refusal('illegal-move', TEXT.puzzle.illegal);
    if (showsMatch({ initialSfen: before.sfen, moves: [{ usi }] }, matches.underWay()))
      throw new Refusal('match-under-way', TEXT.position.inMatch);

    const late = () => new Refusal('too-slow', TEXT.retry.tooSlow);
    return within({ milliseconds: WHAT_IF.deadlineMs, late, signals: [signal] }, (ended) =>
      // All pages are one owner, so together they get no more of the engines than one member's report does.
      enqueue(questions, WHAT_IF.waiting, () =>
        whatIf({ game, before, tried: { ...tried, usi } }, grant, searcher, {
          owner: 'web',
          priority: 'report',
          signal: ended,
        }),
      ),
    );
  }

  return new Hono<Env>()
    .get('/screen', async (context) => (await screenFor(await grantOf(context), context)).send(context))
    .post('/act', limitBody(MAX_BODY_BYTES), async (context) => {
      const grant = await grantOf(context);
      if (isFor(grant, 'watch', 'report')) throw notAllowed();
      const act = await bodyOf(context, ACT);
      const key = tokenOf(context);
      if (acting.has(key)) throw busy();
      acting.add(key);
      return answerWith(await perform(grant, act).finally(() => acting.delete(key))).send(context);
    })
    .post('/what-if', limitBody(MAX_BODY_BYTES), async (context) => {
      const grant = await grantOf(context);
      if (!isFor(grant, 'report')) throw notAllowed();
      const note = await ask(grant, await bodyOf(context, QUESTION), context.req.raw.signal);
      return new Body(JSON.stringify(note)).send(context);
    });
}
