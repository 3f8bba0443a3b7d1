import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import PQueue from 'p-queue';
import { TEXT } from '../../../language.ts';
import { PACKAGE_ROOT } from '../../../package.ts';
import { type Parcel, unpack } from '../../../parcel.ts';
import { Refusal } from '../../../refusal.ts';
import type { Game } from '../../game.ts';
import { within } from '../net/deadline.ts';
import { Downloader } from '../net/downloader.ts';

/** An ordinary game is a few kilobytes, and is read in less time than a thread takes to start. */
const INLINE_LENGTH = 32 * 1024;
const MAX_WAITING = 16;
const THREAD = join(PACKAGE_ROOT, 'dist/kifu/links/large/thread-main.js');

/** A member's text, or a link with the body that it gave. */
export type LargeInput = { text: string } | { link: string; body: Uint8Array };

export const isLarge = (input: string | Uint8Array): boolean => input.length > INLINE_LENGTH;

export class LargeAnswer extends Error {
  constructor(readonly body: Buffer) {
    super('This answer is to be read on another thread');
  }
}

/** Stops a site's code at a large body, before it reads it. The thread runs that code again with the body in hand. */
export class HandingDownloader extends Downloader {
  override async request(url: URL, accept?: string): Promise<Buffer | URL> {
    const answer = await super.request(url, accept);
    if (!(answer instanceof URL) && isLarge(answer)) throw new LargeAnswer(answer);
    return answer;
  }
}

async function readOnThread(workerData: LargeInput, signal: AbortSignal): Promise<Game | URL> {
  signal.throwIfAborted();
  const thread = new Worker(THREAD, { workerData, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 128 } });
  try {
    const [parcel] = await once(thread, 'message', { signal });
    const found = unpack(parcel as Parcel<Game | string>);
    return typeof found === 'string' ? new URL(found) : found;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooHeavy() : error;
  } finally {
    await thread.terminate();
  }
}

/** Reads inputs that would block the event loop, one at a time, each on a thread that is then thrown away. */
export class LargeReader {
  readonly #queue = new PQueue({ concurrency: 1 });

  constructor(
    private readonly milliseconds: number,
    private readonly closed: AbortSignal,
  ) {}

  async read(input: LargeInput, signal?: AbortSignal): Promise<Game | URL> {
    if (this.#queue.size >= MAX_WAITING) throw tooMany();
    const deadline = { milliseconds: this.milliseconds, late: tooHeavy, signals: [signal, this.closed] };
    return within(deadline, (ended) => this.#queue.add(() => readOnThread(input, ended), { throwOnTimeout: true }));
  }
}

const tooHeavy = () => new Refusal('record-too-heavy', TEXT.record.tooHeavy);

const tooMany = () => new Refusal('reader-busy', TEXT.record.readerBusy);
