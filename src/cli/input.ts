import { createReadStream, existsSync } from 'node:fs';
import { opendir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { type Games, onlyGame, readGames } from '../kifu/games.ts';
import type { GameLoader } from '../links/loader.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Game, MAX_RECORD_BYTES } from '../shogi/game.ts';
import { warn } from './terminal.ts';

const STDIN = '-';

export function unreadable(cause: unknown): Refusal {
  const { code } = cause as NodeJS.ErrnoException;
  const text = code === 'EISDIR' ? TEXT.terminal.isFolder : TEXT.terminal.unreadableFile(code);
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

  /** Refuses an input of several games. */
  async read(input: string, signal?: AbortSignal): Promise<Game> {
    return onlyGame(await this.readAll(input, signal));
  }

  async readAll(input: string, signal?: AbortSignal): Promise<Games> {
    if (input === STDIN) return readGames(await this.#readStdin(signal));
    if (existsSync(input)) return readGames(await readHead(createReadStream(input), signal));

    const { findLink } = await import('../links/find-link.ts');
    if (!findLink(input)) throw new Refusal('no-such-file', TEXT.terminal.noSuchFile);
    this.#loader ??= new (await import('../links/loader.ts')).GameLoader();
    return this.#loader.allFromLink(input, signal);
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

/** Floodgate's own folders also hold a page and a graph for each game. */
const RECORD_NAME = /\.(?:csa|kifu?|ki2u?|jkf)$/i;

type Found =
  /** To be read. `isNamed` says that it was on the command line, and so may be a link or `-`. */
  | { kind: 'record'; path: string; isNamed: boolean }
  | { kind: 'failure'; path: string; isNamed: boolean; refusal: Refusal }
  | { kind: 'other' };

/** Entries come one at a time, so a folder of millions is never listed in memory. */
async function* walk(path: string, isNamed: boolean, visited: Set<string>): AsyncGenerator<Found> {
  try {
    const stats = await stat(path);
    if (!stats.isDirectory()) {
      // Reading a pipe or a device might never end.
      return yield stats.isFile() && RECORD_NAME.test(path) ? { kind: 'record', path, isNamed } : { kind: 'other' };
    }
    const real = await realpath(path);
    if (visited.has(real)) return;
    visited.add(real);
    for await (const { name } of await opendir(path)) {
      if (name.startsWith('.')) yield { kind: 'other' };
      else yield* walk(join(path, name), false, visited);
    }
  } catch (cause) {
    const text = TEXT.terminal.cannotOpen((cause as NodeJS.ErrnoException).code);
    yield { kind: 'failure', path, isNamed, refusal: new Refusal('unreadable-file', text, { cause }) };
  }
}

/** The paths, with each folder replaced by all that is under it. Symlinks are followed, but no folder is entered twice. */
export async function* findRecords(paths: readonly string[]): AsyncGenerator<Found> {
  const visited = new Set<string>();
  for (const path of paths) {
    // The reader says what is wrong with a path that is not there.
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isDirectory()) yield* walk(path, true, visited);
    else yield { kind: 'record', path, isNamed: true };
  }
}
