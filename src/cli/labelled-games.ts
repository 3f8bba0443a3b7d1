// Finds the games that `kiryoku calibrate` learns from.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import type { Game } from '../kifu/game.ts';
import { readRecord } from '../kifu/read.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { InputReader, unreadable } from './input.ts';
import { findRecords } from './record-files.ts';
import { warn } from './terminal.ts';

const side = z.object({ player: z.string(), rank: z.string().optional() });
const LINE = z.object({ moves: z.string(), black: side, white: side });

/** Undefined for a game with no rank, which is not worth replaying. */
function gameOfLine(line: string): Game | undefined {
  let parsed: z.output<typeof LINE>;
  try {
    parsed = LINE.parse(JSON.parse(line));
  } catch (cause) {
    throw new Refusal('bad-line', TEXT.calibrate.badLine, { cause });
  }
  const { moves, black, white } = parsed;
  if (!black.rank && !white.rank) return undefined;
  return {
    ...readRecord(Buffer.from(`position startpos moves ${moves}`)),
    black: { name: black.player, rank: black.rank },
    white: { name: white.player, rank: white.rank },
  };
}

type Source = [place: string, read: () => Promise<Game | undefined>];

async function* linesOf(path: string): AsyncGenerator<Source> {
  let number = 0;
  try {
    for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
      number++;
      // trim() also drops a byte order mark.
      if (line.trim()) yield [`${path}:${number}`, async () => gameOfLine(line.trim())];
    }
  } catch (error) {
    yield [path, () => Promise.reject(unreadable(error))];
  }
}

async function* sourcesIn(paths: readonly string[], reader: InputReader, signal: AbortSignal): AsyncGenerator<Source> {
  for await (const found of findRecords(paths)) {
    if (found.kind === 'failure') yield [found.path, () => Promise.reject(found.refusal)];
    if (found.kind !== 'record') continue;
    if (/\.jsonl$/i.test(found.path)) yield* linesOf(found.path);
    else yield [found.path, () => reader.read(found.path, signal)];
  }
}

/** From records, folders of records and `.jsonl` files. What cannot be read is named on standard error and left out. */
export async function* gamesIn(
  paths: readonly string[],
  language: Language,
  signal: AbortSignal,
): AsyncGenerator<Game> {
  const reader = new InputReader(language);
  try {
    for await (const [place, read] of sourcesIn(paths, reader, signal)) {
      signal.throwIfAborted();
      const game = await read().catch((error) => {
        if (!(error instanceof Refusal)) throw error;
        warn(`${place}: ${error.text[language]}`);
      });
      if (game) yield game;
    }
  } finally {
    reader.close();
  }
}
