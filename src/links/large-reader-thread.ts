// The thread that reads one large input. It makes no request.
import { parentPort, workerData } from 'node:worker_threads';
import { serializeResult } from '../shared/refusal.ts';
import type { Game } from '../shogi/game.ts';
import { Downloader } from './downloader.ts';
import { recordOrLink } from './find-link.ts';
import type { LargeInput } from './loader.ts';
import { sourceOf } from './sites/index.ts';
import type { Download } from './sites/site.ts';

/** Answers every request with the body that the main thread downloaded. */
class FixedBodyDownloader extends Downloader {
  constructor(private readonly body: Uint8Array) {
    super({}, AbortSignal.abort());
  }

  override async request(): Promise<Buffer> {
    return Buffer.from(this.body);
  }
}

async function read(input: LargeInput): Promise<Game | string> {
  const found =
    'text' in input
      ? recordOrLink(input.text)
      : await (sourceOf(new URL(input.link)) as Download).load(new FixedBodyDownloader(input.body));
  return found instanceof URL ? found.href : found;
}

parentPort?.postMessage(await serializeResult(() => read(workerData)));
