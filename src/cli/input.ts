import { createReadStream, existsSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { type Game, MAX_RECORD_BYTES } from '../kifu/game.ts';
import type { GameLoader } from '../kifu/links/loader.ts';
import { readRecord } from '../kifu/read.ts';
import type { Language, Localized } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { warn } from './terminal.ts';

const STDIN = '-';

const NO_SUCH_FILE: Localized = {
  en: 'There is no such file. Give the path of a record, a link, or - to read standard input.',
  ja: 'ファイルが見つかりません。棋譜ファイルのパス、リンク、または標準入力を表す - を指定してください。',
};

const IS_FOLDER: Localized = {
  en: 'This is a folder. Name the records in it, as in games/*.kif.',
  ja: 'フォルダーは指定できません。games/*.kif のように棋譜ファイルを指定してください。',
};

const STDIN_USED: Localized = {
  en: 'Standard input has been read already. Give - only once.',
  ja: '標準入力はすでに読み込み済みです。- は1回だけ指定してください。',
};

const STDIN_PROMPT: Localized = {
  en: 'Paste the game, then press Ctrl-D on a new line.',
  ja: '棋譜を貼り付け、改行してから Ctrl-D を押してください。',
};

export function unreadable(cause: unknown): Refusal {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === 'EISDIR') return new Refusal('unreadable-file', IS_FOLDER, { cause });
  const text = {
    en: `The file cannot be read (${code}). Check its permissions.`,
    ja: `ファイルを読み込めません（${code}）。ファイルの権限を確認してください。`,
  };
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
    if (!findLink(input)) throw new Refusal('no-such-file', NO_SUCH_FILE);
    this.#loader ??= new (await import('../kifu/links/loader.ts')).GameLoader();
    return this.#loader.fromLink(input, signal);
  }

  close(): void {
    this.#loader?.close();
  }

  #readStdin(signal?: AbortSignal): Promise<Buffer> {
    if (this.#stdinUsed) throw new Refusal('stdin-used', STDIN_USED);
    this.#stdinUsed = true;
    if (process.stdin.isTTY) warn(STDIN_PROMPT[this.language]);
    return readHead(process.stdin, signal);
  }
}
