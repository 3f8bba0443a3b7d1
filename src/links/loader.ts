// This file is also the entry point of the thread that reads a large input.
import { once, setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import PQueue from 'p-queue';
import { type Games, isZip, onlyGame } from '../kifu/games.ts';
import { TEXT } from '../locales/index.ts';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { deserializeResult, Refusal, type SerializedResult, serializeResult } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import type { Game } from '../shogi/game.ts';
import { busy, Downloader, type DownloaderOptions, followRedirects, linkRefusal, tooSlow } from './downloader.ts';
import { findLink, recordOrLink } from './find-link.ts';
import { hostOf } from './http.ts';
import { LishogiAccounts } from './lishogi-accounts.ts';
import { sourceOf } from './sites/index.ts';
import { type Download, noMoves } from './sites/site.ts';

const LINK_MS = 30_000;
const READ_MS = 20_000;
const MAX_LINK_LENGTH = 65_536;
const MAX_DOWNLOADS = 100;
const CACHE = { max: 500, maxSize: 16 * 2 ** 20, ttl: 15 * 60_000 };
/** An ordinary game is a few kilobytes, and is read in less time than a thread takes to start. */
const INLINE_LENGTH = 32 * 1024;
const MAX_WAITING = 16;
const THREAD = join(PACKAGE_ROOT, 'dist/links/loader.js');

/** A member's text, or a link with the body that it gave. */
type LargeInput = { text: string } | { link: string; body: Uint8Array };

/** A small zip may unpack to megabytes. */
const isLarge = (input: string | Uint8Array): boolean => input.length > INLINE_LENGTH || isZip(input);

const tooHeavy = () => new Refusal('record-too-heavy', TEXT.record.tooHeavy);

function checkLength(link: string): void {
  if (link.length <= MAX_LINK_LENGTH) return;
  throw linkRefusal('link-too-long', TEXT.links.tooLong(MAX_LINK_LENGTH.toLocaleString('en')));
}

class LargeBody extends Error {
  constructor(readonly body: Buffer) {
    super('This body is to be read on another thread');
  }
}

/** Stops a site's code at a large body, before it reads it. The thread runs that code again on the same body. */
class SmallBodyDownloader extends Downloader {
  override async request(url: URL, accept?: string): Promise<Buffer | URL> {
    const body = await super.request(url, accept);
    if (!(body instanceof URL) && isLarge(body)) throw new LargeBody(body);
    return body;
  }
}

async function readOnThread(largeInput: LargeInput, signal: AbortSignal): Promise<Games | URL> {
  signal.throwIfAborted();
  const resourceLimits = { maxOldGenerationSizeMb: 128 };
  const thread = new Worker(THREAD, { workerData: { largeInput }, execArgv: [], resourceLimits });
  try {
    const [serialized] = await once(thread, 'message', { signal });
    const found = deserializeResult(serialized as SerializedResult<Games | string>);
    return typeof found === 'string' ? new URL(found) : found;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooHeavy() : error;
  } finally {
    await thread.terminate();
  }
}

export interface GameLoaderOptions extends DownloaderOptions {
  /** The deadline of a whole link, with its wait in the queue, its redirects and any second source. */
  linkMs?: number;
  /** The deadline of reading a large input, with its wait for others. */
  readMs?: number;
}

/** Turns whatever a member sends into games. It throws a Refusal if there is none. */
export class GameLoader {
  /** For a member who is waiting. It shares lishogi's limit with the links that members post. */
  readonly lishogi: LishogiAccounts;
  /** The same, behind everyone who is waiting. */
  readonly lishogiInBackground: LishogiAccounts;
  readonly #closing = new AbortController();
  readonly #web: Downloader;
  readonly #largeInputs = new PQueue({ concurrency: 1 });
  readonly #downloads = new Map<string, Promise<Games | URL>>();
  readonly #cache = new LRUCache<string, Game>({
    ...CACHE,
    sizeCalculation: (game, key) => JSON.stringify(game).length + key.length,
  });

  constructor(private readonly options: GameLoaderOptions = {}) {
    setMaxListeners(0, this.#closing.signal);
    const { signal } = this.#closing;
    this.#web = new SmallBodyDownloader(options, signal);
    this.lishogi = new LishogiAccounts(new Downloader(options, signal, this.#web));
    this.lishogiInBackground = new LishogiAccounts(
      new Downloader({ ...options, isBackground: true }, signal, this.#web),
    );
  }

  /** Reads a record, or opens a link with any words around it. A record makes no request, whatever it mentions. */
  async allFromText(text: string, signal?: AbortSignal): Promise<Games> {
    const found = isLarge(text) ? await this.#readLarge({ text }, signal) : recordOrLink(text);
    return found instanceof URL ? this.#open(found, signal) : found;
  }

  /** Opens a link or an attachment's URL. */
  async allFromLink(link: string, signal?: AbortSignal): Promise<Games> {
    checkLength(link);
    // An attachment's URL is signed, so none of it may be trimmed as punctuation.
    const exact = /\s/.test(link) ? null : URL.parse(link);
    const url = exact && this.#web.isAttachment(exact) ? exact : findLink(link);
    if (!url) throw linkRefusal('link-invalid', TEXT.links.invalid);
    return this.#open(url, signal);
  }

  /** As `allFromText`, but refuses several games. */
  async fromText(text: string, signal?: AbortSignal): Promise<Game> {
    return onlyGame(await this.allFromText(text, signal));
  }

  /** As `allFromLink`, but refuses several games. */
  async fromLink(link: string, signal?: AbortSignal): Promise<Game> {
    return onlyGame(await this.allFromLink(link, signal));
  }

  /** Ends every download at once. Those who wait for one get an AbortError. */
  close(): void {
    this.#closing.abort();
  }

  #open(link: URL, signal?: AbortSignal): Promise<Games> {
    const late = () => tooSlow(hostOf(link));
    const milliseconds = this.options.linkMs ?? LINK_MS;
    return within({ milliseconds, late, signals: [signal, this.#closing.signal] }, (ended) =>
      followRedirects(link, async (url) => {
        ended.throwIfAborted();
        return this.#visit(url);
      }),
    );
  }

  async #visit(url: URL): Promise<Games | URL> {
    checkLength(url.href);
    const source = sourceOf(url);
    if (source instanceof URL) return source;
    if (!('load' in source)) {
      if (source.moves.length === 0) throw noMoves();
      return source;
    }
    const found = this.#cache.get(source.key) ?? (await this.#loadOnce(source, url));
    return found instanceof URL ? found : structuredClone(found);
  }

  /** One download serves all who ask for a game meanwhile, so it goes on when one of them gives up. */
  #loadOnce(download: Download, url: URL): Promise<Games | URL> {
    const running = this.#downloads.get(download.key);
    if (running) return running;
    if (this.#downloads.size >= MAX_DOWNLOADS) throw busy();
    const started = this.#load(download, url).finally(() => this.#downloads.delete(download.key));
    this.#downloads.set(download.key, started);
    return started;
  }

  async #load(download: Download, url: URL): Promise<Games | URL> {
    const found = await download.load(this.#web).catch((error) => {
      if (error instanceof LargeBody) return this.#readLarge({ link: url.href, body: error.body });
      throw error;
    });
    // A record with no ending may still be in play, so it is not cached.
    if ('ending' in found && found.ending !== null) this.#cache.set(download.key, found);
    return found;
  }

  /** Reads inputs that would block the event loop, one at a time, each on a new thread. */
  async #readLarge(input: LargeInput, signal?: AbortSignal): Promise<Games | URL> {
    if (this.#largeInputs.size >= MAX_WAITING) throw new Refusal('reader-busy', TEXT.record.readerBusy);
    const milliseconds = this.options.readMs ?? READ_MS;
    return within({ milliseconds, late: tooHeavy, signals: [signal, this.#closing.signal] }, (ended) =>
      this.#largeInputs.add(() => readOnThread(input, ended), { throwOnTimeout: true }),
    );
  }
}

/** The thread's side of `readOnThread`. It makes no request: the site's code is given the body again. */
async function readLargeInput(input: LargeInput): Promise<Games | URL> {
  if ('text' in input) return recordOrLink(input.text);
  const web = new Downloader({}, AbortSignal.abort());
  web.request = async () => Buffer.from(input.body);
  return (sourceOf(new URL(input.link)) as Download).load(web);
}

if (workerData?.largeInput) {
  const read = () => readLargeInput(workerData.largeInput).then((found) => (found instanceof URL ? found.href : found));
  parentPort?.postMessage(await serializeResult(read));
}
