// The HTTP server: its limits, its headers, its error boundary, and the page's own files.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { createAdaptorServer, type HttpBindings } from '@hono/node-server';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import ipaddr from 'ipaddr.js';
import { LANGUAGES, type Language, languageOf, TEXT } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import { yieldToEventLoop } from '../shared/time.ts';
import { TokenBucket } from '../shared/token-bucket.ts';
import { ASSETS, LOOKS, SERVED_POLICY, servedDocument, sheetOf } from './document.ts';
import { LIMITS } from './limits.ts';
import type { Failure } from './protocol.ts';

export const DEFAULT_WEB_PORT = 8080;
/** What `api/ping` answers, by which `kiryoku doctor` knows that an address leads here. */
export const PING = 'kiryoku';

export type Env = { Bindings: HttpBindings; Variables: { language: Language } };

const STATUSES: [code: RegExp, ContentfulStatusCode][] = [
  [/^(token-(invalid|expired)|not-public|not-allowed)$/, 403],
  [/-gone$/, 404],
  [/^too-large$/, 413],
  [/^too-fast$/, 429],
  [/^(busy|too-slow)$/, 503],
  [/^out-of-date$/, 409],
];

export const busy = () => new Refusal('busy', TEXT.web.busy);

/** Counts a request of `id`, or refuses it with the wait. */
export function admit(bucket: TokenBucket, id: string): void {
  const wait = bucket.take(id, performance.now());
  if (wait > 0) throw new Refusal('too-fast', TEXT.bot.memberTooFast(wait));
}

export const limitBody = (maxSize: number, tooLarge = () => new Refusal('too-large', TEXT.web.tooLarge(maxSize))) =>
  bodyLimit({
    maxSize,
    onError: () => {
      throw tooLarge();
    },
  });

/** A body that is compressed once, off the main thread, however often it is sent. */
export class Body {
  #zipped?: Promise<Buffer<ArrayBuffer>>;

  constructor(
    private readonly text: string,
    private readonly type = 'application/json',
  ) {}

  async send(context: Context): Promise<Response> {
    context.header('Content-Type', `${this.type}; charset=utf-8`);
    context.header('Vary', 'Accept-Encoding');
    if (!/\bgzip\b/.test(context.req.header('Accept-Encoding') ?? '')) return context.body(this.text);
    this.#zipped ??= promisify(gzip)(this.text);
    return context.body(await this.#zipped, 200, { 'Content-Encoding': 'gzip' });
  }
}

/** The language that the reader chose on the page, if they did. */
export const chosenLanguage = ({ req }: Context): Language | undefined =>
  LANGUAGES.find((language) => language === req.query('language'));

/** A proxy on this machine or its network says last who asked it. What comes before that, anyone could have written. */
function addressOf({ env, req }: Context<Env>): string {
  const peer = env.incoming.socket.remoteAddress ?? '';
  const isProxy = ipaddr.isValid(peer) && ipaddr.process(peer).range() !== 'unicast';
  return (isProxy && req.header('X-Forwarded-For')?.split(',').at(-1)?.trim().slice(0, 45)) || peer;
}

function pageRoutes(hasHome: boolean): Hono<Env> {
  const routes = new Hono<Env>();
  const addresses = new Map<string, string>();
  for (const name of new Set(['page.js', 'page.css', ...LOOKS.map(sheetOf)])) {
    const text = readFileSync(join(ASSETS, name), 'utf8');
    const body = new Body(text, name.endsWith('.js') ? 'text/javascript' : 'text/css');
    addresses.set(name, `assets/${name}?${createHash('sha256').update(text).digest('hex').slice(0, 12)}`);
    routes.get(`/assets/${name}`, (context) => {
      context.header('Cache-Control', 'public, max-age=31536000, immutable');
      return body.send(context);
    });
  }
  const page = new Body(
    servedDocument((name) => addresses.get(name) ?? name, hasHome),
    'text/html',
  );
  return routes.get('/', (context) => page.send(context));
}

export interface ServerOptions {
  log: Log;
  /** The path of the public address. A proxy may take it off, or leave it on. */
  basePath?: string;
  /** It has a first page, and answers only to the names of this machine, so that no site can pass for it. */
  isLocal?: boolean;
  limits?: Partial<typeof LIMITS>;
  onEnded?(outcome: string, seconds: number): void;
}

function appOf(api: Hono<Env>, { log, basePath = '/', isLocal = false, ...options }: ServerOptions) {
  const limits = { ...LIMITS, ...options.limits };
  const byAddress = new TokenBucket(limits.requestsPerAddress);
  let open = 0;
  const openFrom = new Map<string, number>();
  function countOpen(address: string, change: number): void {
    const count = (openFrom.get(address) ?? 0) + change;
    open += change;
    if (count > 0) openFrom.set(address, count);
    else openFrom.delete(address);
  }
  const app = new Hono<Env>();
  app.use(secureHeaders({ strictTransportSecurity: false, xFrameOptions: 'DENY' }));
  app.use(async (context, next) => {
    context.header('Content-Security-Policy', SERVED_POLICY);
    context.header('Cache-Control', 'no-store');
    context.set('language', chosenLanguage(context) ?? languageOf(context.req.header('Accept-Language')));
    if (isLocal && !/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(context.req.header('Host') ?? ''))
      throw new Refusal('not-allowed', TEXT.web.onlyLocal);
    const address = addressOf(context);
    if (open >= limits.openRequests || (openFrom.get(address) ?? 0) >= limits.openPerAddress) throw busy();
    admit(byAddress, address);
    const started = performance.now();
    countOpen(address, 1);
    // Hundreds of pages may ask in the same instant, and Discord's requests must get in between them.
    await yieldToEventLoop()
      .then(next)
      .finally(() => countOpen(address, -1));
    const { error, req } = context;
    if (req.method === 'POST')
      options.onEnded?.(
        error instanceof Refusal ? error.code : error ? 'failed' : 'ok',
        (performance.now() - started) / 1000,
      );
  });
  app.onError((error, context) => {
    // The address is not logged, and a link's token is never a part of it.
    if (!(error instanceof Refusal) && !context.req.raw.signal.aborted) log.error({ error }, 'a page failed');
    const { code, text } = error instanceof Refusal ? error : { code: 'failed', text: TEXT.bot.apology };
    const status = STATUSES.find(([codes]) => codes.test(code))?.[1] ?? (code === 'failed' ? 500 : 400);
    const message = (code === 'out-of-date' ? TEXT.web.outOfDate : text)[context.var.language];
    // The rest of a refused body is not read, so its connection cannot be used again.
    if (context.req.method === 'POST' && !context.env.incoming.complete) context.header('Connection', 'close');
    return context.json({ code, message } satisfies Failure, status);
  });
  const routes = pageRoutes(isLocal)
    .get('/api/ping', (context) => context.text(PING))
    .route('/api', api);
  app.route('/', routes);
  if (basePath !== '/') app.get(`${basePath}/`, () => routes.request('/')).route(basePath, routes);
  return app;
}

/** Serves the page, and `api` under /api. Its owner must `close()` it. */
export class WebServer {
  readonly #server: Server;

  constructor(
    api: Hono<Env>,
    private readonly options: ServerOptions,
  ) {
    const limits = { ...LIMITS, ...options.limits };
    const serverOptions = {
      maxHeaderSize: limits.headerBytes,
      headersTimeout: limits.receiveMs,
      requestTimeout: limits.receiveMs,
      connectionsCheckingInterval: limits.receiveMs / 10,
    };
    // The bot's downloads and discord.js need Node's own Request and Response.
    const { fetch } = appOf(api, options);
    this.#server = createAdaptorServer({ fetch, serverOptions, overrideGlobalObjects: false }) as Server;
    this.#server.maxConnections = limits.connections;
    this.#server.timeout = limits.idleMs;
  }

  /** Gives the port, which for 0 is any free one. */
  async listen(port: number, host: string): Promise<number> {
    try {
      await once(this.#server.listen({ port, host, backlog: LIMITS.connections }), 'listening');
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      throw new Refusal('port-unavailable', TEXT.web.portUnavailable(port, host, code), { cause });
    }
    this.#server.on('error', (error) => this.options.log.warn({ error }, 'the web server failed'));
    return (this.#server.address() as AddressInfo).port;
  }

  /** Open pages ask again by themselves. */
  async close(): Promise<void> {
    this.#server.close().closeAllConnections();
  }
}
