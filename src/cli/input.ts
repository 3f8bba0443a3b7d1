import { createReadStream, existsSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { type Game, MAX_RECORD_BYTES } from '../kifu/game.ts';
import type { GameLoader } from '../kifu/links/loader.ts';
import { readRecord } from '../kifu/read.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { warn } from './terminal.ts';

const STDIN = '-';

export function unreadable(cause: unknown): Refusal {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === 'EISDIR') return new Refusal('unreadable-file', TEXT.terminal.isFolder, { cause });
  const text = TEXT.terminal.unreadableFile(code);
  return new Refusal('unreadable-file', text, { cause });
}

/** Stops just past the size limit: enough for the reader to refuse, however long the stream would go on. */
async function readHead(stream: Readable, signal?: AbortSignal): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of signal ? addAbortSignal(signal, stream) : stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_RECORD_BYTES) break;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw unreadable(error);
  }
  return Buffer.concat(chunks);
}

/** Turns the command line's inputs into games. Its owner must `close()` it. */
export class InputReader {
  /** Made at the first link, as its libraries are slow to load. */
  #loader: GameLoader | undefined;
  #stdinUsed = false;

  constructor(private readonly language: Language) {}

  async read(input: string, signal?: AbortSignal): Promise<Game> {
    if (input === STDIN) return readRecord(await this.#readStdin(signal));
    if (existsSync(input)) return readRecord(await readHead(createReadStream(input), signal));

    const { findLink } = await import('../kifu/links/find-link.ts');
    if (!findLink(input)) throw new Refusal('no-such-file', TEXT.terminal.noSuchFile);
    this.#loader ??= new (await import('../kifu/links/loader.ts')).GameLoader();
    return this.#loader.fromLink(input, signal);
  }

  close(): void {
    this.#loader?.close();
  }

  #readStdin(signal?: AbortSignal): Promise<Buffer> {
    if (this.#stdinUsed) throw new Refusal('stdin-used', TEXT.terminal.stdinUsed);
    this.#stdinUsed = true;
    if (process.stdin.isTTY) warn(TEXT.terminal.stdinPrompt[this.language]);
    return readHead(process.stdin, signal);
  }
}
