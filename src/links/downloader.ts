import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import PQueue from 'p-queue';
import { tooLarge } from '../kifu/refusals.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { VERSION } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import { MAX_RECORD_BYTES } from '../shogi/game.ts';
import {
  addressesOf,
  type HttpResponse,
  hostOf,
  httpTransport,
  isPublicAddress,
  isUnder,
  isWebLink,
  type Resolver,
  type Transport,
} from './http.ts';

const USER_AGENT = `Kiryoku/${VERSION} (shogi club Discord bot; fetches one game when a member asks)`;
const BACKGROUND_USER_AGENT = `Kiryoku/${VERSION} (shogi club Discord bot; follows accounts that their owners linked)`;
const REQUEST_MS = 10_000;
const BACKGROUND_WAIT_MS = 30_000;
const MAX_REDIRECTS = 5;
const MAX_HOSTS = 1000;
const WEB_PAGE = /^<(?:[!?]|(?:html|head|body|meta|title|script|div|h1|p|br|center)\b)/i;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

export const DISCORD_CDN = new URL('https://cdn.discordapp.com');

/** A refusal that suggests sending the record instead. It may name a site, but never the link, which may be secret. */
export const linkRefusal = (code: string, reason: Localized, cause?: unknown) =>
  new Refusal(code, TEXT.links.withAdvice(reason), { cause });

export const tooSlow = (host: string) => linkRefusal('link-timeout', TEXT.links.tooSlow(host));

export const busy = () => linkRefusal('link-busy', TEXT.links.busy);

export const notFound = (host: string) => linkRefusal('link-not-found', TEXT.links.notFound(host));

export const badResponse = (host: string, cause?: unknown) =>
  linkRefusal('link-unreadable', TEXT.links.unreadable(host), cause);

interface HostLimit {
  atOnce: number;
  /** The least time between the starts of two requests. */
  gapMs: number;
  maxWaiting: number;
  /** The shortest pause after a 429. */
  pauseSeconds: number;
}

/** What lishogi asks for (one at a time, and a minute's pause after a 429) suits the smaller sites too. */
const SITE_LIMIT: HostLimit = { atOnce: 1, gapMs: 1000, maxWaiting: 16, pauseSeconds: 60 };
const WCSC_LIMIT: HostLimit = { ...SITE_LIMIT, gapMs: 3000, maxWaiting: 6 };
const ATTACHMENT_LIMIT: HostLimit = { atOnce: 4, gapMs: 0, maxWaiting: 64, pauseSeconds: 5 };

const MAX_PAUSE_SECONDS = 600;

/** The requests to one host, kept within its limit. */
class HostQueue {
  readonly #queue: PQueue;
  #nextStart = 0;
  #pausedUntil = 0;

  constructor(
    private readonly host: string,
    private readonly limit: HostLimit,
  ) {
    this.#queue = new PQueue({ concurrency: limit.atOnce });
  }

  async run<T>(request: () => Promise<T>, signal: AbortSignal): Promise<T> {
    if (this.#queue.size >= this.limit.maxWaiting) throw busy();
    const inTurn = async () => {
      const now = performance.now();
      if (now < this.#pausedUntil) throw this.#paused(Math.ceil((this.#pausedUntil - now) / 1000));
      const start = Math.max(now, this.#nextStart);
      this.#nextStart = start + this.limit.gapMs;
      if (start > now) await sleep(start - now, undefined, { signal });
      return request();
    };
    // No timeout is set: the option only tells the type checker that there is always a result.
    return this.#queue.add(inTurn, { throwOnTimeout: true });
  }

  /** Resolves when no request is running or waiting. */
  idle(signal: AbortSignal): Promise<void> {
    return within({ milliseconds: BACKGROUND_WAIT_MS, late: busy, signals: [signal] }, () => this.#queue.onIdle());
  }

  /** Stops requests to the host for a while, and returns a refusal that says for how long. */
  pause(askedSeconds: number): Refusal {
    const seconds = Math.min(Math.max(askedSeconds, this.limit.pauseSeconds), MAX_PAUSE_SECONDS);
    this.#pausedUntil = performance.now() + seconds * 1000;
    return this.#paused(seconds);
  }

  #paused(seconds: number): Refusal {
    return new Refusal('link-rate-limited', TEXT.links.paused(this.host, seconds));
  }
}

export interface DownloaderOptions {
  /** Where Discord keeps attachments. URLs under it are opened even at a private address. */
  trustedPrefix?: string;
  resolve?: Resolver;
  transport?: Transport;
  /** The deadline of one request, from looking up the name to the last byte. */
  requestMs?: number;
  siteLimit?: HostLimit;
  /** Nobody is waiting for its requests, so each lets all others to its host go first. */
  isBackground?: boolean;
}

/** Fetches untrusted links: from public addresses only, within limits of time, size and rate. */
export class Downloader {
  readonly #trusted: URL | null;
  readonly #hosts: LRUCache<string, HostQueue>;

  /** `closed` ends every request, running or waiting. With `sharing`, the two keep to each host's limit together. */
  constructor(
    private readonly options: DownloaderOptions,
    private readonly closed: AbortSignal,
    sharing?: Downloader,
  ) {
    this.#hosts = sharing ? sharing.#hosts : new LRUCache({ max: MAX_HOSTS });
    this.#trusted = options.trustedPrefix ? new URL(options.trustedPrefix) : null;
  }

  isAttachment(url: URL): boolean {
    return this.#isTrusted(url) || isUnder(url, DISCORD_CDN);
  }

  /** The body at `url`, or at the end of its redirects. */
  download(url: URL, accept?: string): Promise<Buffer> {
    return followRedirects(url, (next) => this.request(next, accept));
  }

  /** The body at `url`, or the URL that it redirects to. */
  request(url: URL, accept = '*/*'): Promise<Buffer | URL> {
    const host = hostOf(url);
    const queue = this.#queueFor(url);
    const milliseconds = this.options.requestMs ?? REQUEST_MS;
    const exchange = async (signal: AbortSignal) => {
      try {
        const response = await this.#send(url, accept, signal);
        if (REDIRECT_STATUSES.has(response.status)) return redirectTarget(url, response);
        if (response.status === 429) throw queue.pause(retryAfterSeconds(response));
        if (response.status >= 300) throw badStatus(host, response.status);
        return await readBody(response, host);
      } catch (error) {
        throw error instanceof Refusal ? error : linkRefusal('link-unreachable', TEXT.links.unreachable(host), error);
      }
    };
    const deadline = { milliseconds, late: () => tooSlow(host), signals: [this.closed] };
    const run = () => queue.run(() => within(deadline, exchange), this.closed);
    return this.options.isBackground ? queue.idle(this.closed).then(run) : run();
  }

  async #send(url: URL, accept: string, signal: AbortSignal): Promise<HttpResponse> {
    const { resolve, transport = httpTransport, isBackground } = this.options;
    const addresses = await addressesOf(url, resolve);
    if (!this.#isTrusted(url) && !addresses.every(isPublicAddress)) {
      throw linkRefusal('link-private', TEXT.links.privateAddress);
    }
    const userAgent = isBackground ? BACKGROUND_USER_AGENT : USER_AGENT;
    const headers = { accept, 'accept-encoding': 'gzip, br', 'user-agent': userAgent };
    return transport({ url, addresses, headers, signal });
  }

  #isTrusted(url: URL): boolean {
    return this.#trusted !== null && isUnder(url, this.#trusted);
  }

  #queueFor(url: URL): HostQueue {
    const host = hostOf(url);
    const isAttachment = this.isAttachment(url);
    // Attachments have their own queue, so that other links to their host neither slow them nor get their higher limit.
    const key = isAttachment ? `attachments at ${host}` : host;
    const siteLimit = host.endsWith('.computer-shogi.org') ? WCSC_LIMIT : (this.options.siteLimit ?? SITE_LIMIT);
    const queue = this.#hosts.get(key) ?? new HostQueue(host, isAttachment ? ATTACHMENT_LIMIT : siteLimit);
    this.#hosts.set(key, queue);
    return queue;
  }
}

/** Calls `visit` on `url`, then on each URL that it returns, until it returns something else. */
export async function followRedirects<T>(url: URL, visit: (url: URL) => Promise<T | URL>): Promise<T> {
  let next = url;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const result = await visit(next);
    if (!(result instanceof URL)) return result;
    next = result;
  }
  throw linkRefusal('link-redirect', TEXT.links.badRedirect);
}

function redirectTarget(from: URL, { headers: { location } }: HttpResponse): URL {
  const target = typeof location === 'string' ? URL.parse(location, from.href) : null;
  if (!target || !isWebLink(target)) throw linkRefusal('link-redirect', TEXT.links.badRedirect);
  return target;
}

function retryAfterSeconds({ headers }: HttpResponse): number {
  const value = String(headers['retry-after']);
  const seconds = /^\d+$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000;
  return Math.ceil(seconds) || 0;
}

function badStatus(host: string, status: number): Refusal {
  if (status === 404 || status === 410) return notFound(host);
  if (status === 401 || status === 403) return linkRefusal('link-forbidden', TEXT.links.forbidden(host, status));
  return linkRefusal('link-site-error', TEXT.links.siteError(host, status));
}

const DECOMPRESSORS = new Map<string, (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>>([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

async function readBytes({ headers, body }: HttpResponse): Promise<Buffer> {
  if (Number(headers['content-length']) > MAX_RECORD_BYTES) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_RECORD_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function decompress(bytes: Buffer, encoding: string, host: string): Promise<Buffer> {
  const decompressor = DECOMPRESSORS.get(encoding);
  // Some servers put a charset in this header. What is not a known compression is left for the reader to judge.
  if (!decompressor || bytes.length === 0) return bytes;
  try {
    return await decompressor(bytes, { maxOutputLength: MAX_RECORD_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : badResponse(host, error);
  }
}

/** The body of a response, unless it is too large, empty or a web page. Sites mislabel records, so content decides. */
async function readBody(response: HttpResponse, host: string): Promise<Buffer> {
  const encoding = String(response.headers['content-encoding']).toLowerCase();
  const bytes = await decompress(await readBytes(response), encoding, host);
  const text = bytes.toString().trimStart();
  if (text === '') throw linkRefusal('link-empty', TEXT.links.empty(host));
  if (WEB_PAGE.test(text)) throw linkRefusal('link-web-page', TEXT.links.webPage(host));
  return bytes;
}
