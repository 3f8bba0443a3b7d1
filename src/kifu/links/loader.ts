import { setMaxListeners } from 'node:events';
import { LRUCache } from 'lru-cache';
import type { Game } from '../game.ts';
import { findLink } from './find-link.ts';
import { HandingDownloader, isLarge, LargeAnswer, LargeReader } from './large/reader.ts';
import { hostOf } from './net/address.ts';
import { within } from './net/deadline.ts';
import { type Downloader, type DownloaderOptions, followRedirects } from './net/downloader.ts';
import { recordOrLink } from './record-or-link.ts';
import { busy, linkTooLong, noMoves, notALink, tooSlow } from './refusals.ts';
import { sourceOf } from './sites/index.ts';
import type { Download } from './sites/site.ts';

const LINK_MS = 30_000;
const READ_MS = 20_000;
const MAX_LINK_LENGTH = 65_536;
const MAX_DOWNLOADS = 100;
const CACHE = { max: 500, maxSize: 16 * 2 ** 20, ttl: 15 * 60_000 };

export interface GameLoaderOptions extends DownloaderOptions {
  /** The deadline of a whole link, with its wait in the queue, its redirects and any second source. */
  linkMs?: number;
  /** The deadline of reading a large input, with its wait for others. */
  readMs?: number;
}

/** Turns whatever a member sends into a game. Anything that gives none is a Refusal. */
export class GameLoader {
  readonly #closing = new AbortController();
  readonly #web: Downloader;
  readonly #large: LargeReader;
  readonly #linkMs: number;
  readonly #downloads = new Map<string, Promise<Game | URL>>();
  readonly #cache = new LRUCache<string, Game>({
    ...CACHE,
    sizeCalculation: (game, key) => JSON.stringify(game).length + key.length,
  });

  constructor(options: GameLoaderOptions = {}) {
    setMaxListeners(0, this.#closing.signal);
    this.#web = new HandingDownloader(options, this.#closing.signal);
    this.#large = new LargeReader(options.readMs ?? READ_MS, this.#closing.signal);
    this.#linkMs = options.linkMs ?? LINK_MS;
  }

  /** Reads a record, or opens a link with any words around it. A record makes no request, whatever it mentions. */
  async fromText(text: string, signal?: AbortSignal): Promise<Game> {
    const found = isLarge(text) ? await this.#large.read({ text }, signal) : recordOrLink(text);
    return found instanceof URL ? this.#open(found, signal) : found;
  }

  /** Opens a link or an attachment's URL. */
  async fromLink(link: string, signal?: AbortSignal): Promise<Game> {
    if (link.length > MAX_LINK_LENGTH) throw linkTooLong(MAX_LINK_LENGTH);
    // An attachment's URL is signed, so none of it may be trimmed as punctuation.
    const exact = /\s/.test(link) ? null : URL.parse(link);
    const url = exact && this.#web.isAttachment(exact) ? exact : findLink(link);
    if (!url) throw notALink();
    return this.#open(url, signal);
  }

  /** Ends every download at once. Those who wait for one get an AbortError. */
  close(): void {
    this.#closing.abort();
  }

  #open(link: URL, signal?: AbortSignal): Promise<Game> {
    const late = () => tooSlow(hostOf(link));
    return within({ milliseconds: this.#linkMs, late, signals: [signal, this.#closing.signal] }, (ended) =>
      followRedirects(link, async (url) => {
        ended.throwIfAborted();
        return this.#visit(url);
      }),
    );
  }

  async #visit(url: URL): Promise<Game | URL> {
    if (url.href.length > MAX_LINK_LENGTH) throw linkTooLong(MAX_LINK_LENGTH);
    const source = sourceOf(url);
    if (source instanceof URL) return source;
    if (!('load' in source)) {
      if (source.moves.length === 0) throw noMoves();
      return source;
    }
    const found = this.#cache.get(source.key) ?? (await this.#share(source, url));
    return found instanceof URL ? found : structuredClone(found);
  }

  /** One download serves all who ask for a game meanwhile, so it goes on when one of them gives up. */
  #share(download: Download, url: URL): Promise<Game | URL> {
    const running = this.#downloads.get(download.key);
    if (running) return running;
    if (this.#downloads.size >= MAX_DOWNLOADS) throw busy();
    const started = this.#load(download, url).finally(() => this.#downloads.delete(download.key));
    this.#downloads.set(download.key, started);
    return started;
  }

  async #load(download: Download, url: URL): Promise<Game | URL> {
    const found = await download.load(this.#web).catch((error) => {
      if (error instanceof LargeAnswer) return this.#large.read({ link: url.href, body: error.body });
      throw error;
    });
    // A record with no ending may yet grow.
    if (!(found instanceof URL) && found.ending !== null) this.#cache.set(download.key, found);
    return found;
  }
}
