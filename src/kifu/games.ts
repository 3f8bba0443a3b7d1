// Inputs that may hold several games: a zip, or one text with a game after another.
import { Position } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Game } from '../shogi/game.ts';
import type { Entry, MoveEntry } from './entry.ts';
import { csaEntries, isCsa } from './formats/csa.ts';
import { kifLineEntries } from './formats/kif.ts';
import { type Line, linesOf } from './formats/lines.ts';
import { withoutAsides, withSideMarks } from './formats/typed.ts';
import { isLineEnded, readLines, readRecord, textOf } from './read.ts';
import { looksLikeMove } from './remarks.ts';
import { type RecordedMove, replay } from './replay.ts';

const MAX_GAMES_PER_INPUT = 200;

/** One of several games, or why it cannot be read. It is plain data, so it can cross to another thread. */
export type ListedGame = {
  /** The name of its file. Untrusted text. */
  file?: string;
} & ({ game: Game } | { refusal: Pick<Refusal, 'code' | 'text'> });

/** A list has at least two. */
export type Games = Game | ListedGame[];

export const listOf = (games: Games): ListedGame[] => (Array.isArray(games) ? games : [{ game: games }]);

export function listedRefusal(error: unknown): ListedGame {
  if (error instanceof Refusal) return { refusal: { code: error.code, text: error.text } };
  throw error;
}

export function gameOrThrow(listed: ListedGame): Game {
  if ('game' in listed) return listed.game;
  throw new Refusal(listed.refusal.code, listed.refusal.text);
}

/** For whoever can use only one. */
export function onlyGame(games: Games): Game {
  if (!Array.isArray(games)) return games;
  throw new Refusal('several-games', TEXT.record.notOneGame(games.length));
}

export const isZip = (input: Uint8Array | string): boolean =>
  typeof input !== 'string' && /^504b(?:0304|0506)$/.test(Buffer.from(input.subarray(0, 4)).toString('hex'));

function checkCount(count: number): void {
  if (count > MAX_GAMES_PER_INPUT) throw new Refusal('too-many-games', TEXT.record.tooManyGames(MAX_GAMES_PER_INPUT));
}

/** The game or games in a file. One that cannot be read costs only itself. */
export async function readGames(input: Uint8Array): Promise<Games> {
  if (!isZip(input)) return readRecords(input);
  const { filesIn } = await import('./zip.ts');
  const listed: ListedGame[] = [];
  for await (const { name, read } of filesIn(input)) {
    const found = await read()
      .then((bytes) => listOf(readRecords(bytes)))
      .catch((error) => [listedRefusal(error)]);
    if (!isOtherFile(name, found)) listed.push(...found.map((each) => ({ ...each, file: name })));
    checkCount(listed.length);
  }
  const [first, second] = listed;
  if (!first) throw new Refusal('empty-zip', TEXT.record.emptyZip);
  return second ? listed : gameOrThrow(first);
}

const RECORD_OR_ZIP = /\.(?:kifu?|ki2u?|csa|jkf|psn|usi|sfen|usen|zip)$/i;

/** Notes and the like, which are passed over in silence. */
const isOtherFile = (name: string, [first]: ListedGame[]): boolean =>
  !RECORD_OR_ZIP.test(name) &&
  first !== undefined &&
  'refusal' in first &&
  first.refusal.code in TEXT.record.nonRecords;

/** The game or games in a text. Whatever can be read as one game is one game. */
export function readRecords(input: Uint8Array | string): Games {
  try {
    return readRecord(input);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const text = textOf(input);
    const parts = jsonParts(text.trim()) ?? splitGames(linesOf(text.trim()));
    if (parts.length < 2) throw error;
    checkCount(parts.length);
    return parts.map((part, nth) => {
      try {
        const isEnded = nth < parts.length - 1 || isLineEnded(text);
        return { game: typeof part === 'string' ? readRecord(part) : readLines(part, isEnded) };
      } catch (refusal) {
        return listedRefusal(refusal);
      }
    });
  }
}

/** JKF records in an array, or one after another. */
function jsonParts(text: string): string[] | undefined {
  if (!/^(?:\[\s*)?\{\s*"/.test(text)) return undefined;
  try {
    const records: unknown[] = JSON.parse(text.startsWith('[') ? text : `[${text.replace(/\}\s*\n\s*\{/g, '},{')}]`);
    return records.map((record) => JSON.stringify(record));
  } catch {
    return [];
  }
}

function entriesOn(line: Line): Entry[] {
  try {
    const isCsaLine = isCsa([line]) || /^(?:['$%/]|N[+-](?!\d[\da-i]\b)|P[1-9+-] *[*+-]|[+-]$)/.test(line.folded);
    return isCsaLine ? [...csaEntries([line])] : kifLineEntries(line);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** Lines that programs write under the moves. */
const TRAILER = /^(?:[*&']|T\d|#[A-Z_]+$|\$END_TIME|(?:勝者|結末|結果|勝敗|終局理由|終了日時|result|winner) ?:)/i;
/** The second half of a game is seldom legal from the starting position for this long. */
const OPENING_PLIES = 10;

function isOpening(moves: readonly RecordedMove[]): boolean {
  try {
    return replay(new Position(), moves).moves.length > 0;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** Whether `first` is the first move of a new game. `seen` is what stands between it and the game so far. */
function startsGame(
  movesFromHere: () => RecordedMove[],
  first: MoveEntry,
  seen: { hasHeader: boolean; hasPosition: boolean },
  game: { plies: number; hasEnded: boolean; inVariation: boolean },
): boolean {
  const startsAfresh = game.hasEnded || first.number === 1;
  if (seen.hasPosition || (seen.hasHeader && startsAfresh)) return true;
  if ((first.number ?? 1) !== 1 || (game.inVariation && !seen.hasHeader)) return false;
  if (seen.hasHeader || startsAfresh) return isOpening(movesFromHere().slice(0, 2));
  const opening = movesFromHere().slice(0, OPENING_PLIES);
  return game.plies >= OPENING_PLIES && opening.length === OPENING_PLIES && isOpening(opening);
}

/** Cuts before each game: where a header or position is followed by a first move, or moves begin again. */
function splitGames(input: readonly Line[]): Line[][] {
  const lines = withoutAsides(withSideMarks(input));
  const entries = lines.map(entriesOn);
  const movesOn = entries.map((each) =>
    each.filter((entry) => entry.kind === 'move').filter(({ inProse }) => !inProse),
  );
  const starts = [0];
  // Since the latest move or ending: the first line that could be the top of a game, and what has come after it.
  let top: number | undefined;
  let seen = { hasHeader: false, hasPosition: false };
  let game = { plies: 0, hasEnded: false, inVariation: false };

  for (const [row, line] of lines.entries()) {
    const here = entries[row] ?? [];
    const moves = movesOn[row] ?? [];
    const has = (kind: Entry['kind']) => here.some((entry) => entry.kind === kind);
    if (TRAILER.test(line.folded)) continue;
    if (/^変化 ?: *\d/.test(line.folded)) {
      game.inVariation = true;
      continue;
    }
    seen.hasHeader ||= has('header') || has('heading');
    seen.hasPosition ||= has('setup') || here.some((entry) => entry.kind === 'header' && entry.field === 'handicap');
    const [first] = moves;
    if (!first && !has('verdict')) {
      if (!looksLikeMove(line.folded) && !here.some((entry) => entry.kind === 'words' && entry.damaged)) top ??= row;
      continue;
    }

    if (
      game.plies > 0 &&
      first &&
      startsGame(() => movesOn.slice(row, row + 4 * OPENING_PLIES).flat(), first, seen, game)
    ) {
      starts.push(top ?? row);
      checkCount(starts.length);
      game = { plies: 0, hasEnded: false, inVariation: false };
    }
    game.plies += moves.length;
    game.hasEnded ||= game.plies > 0 && has('verdict');
    top = undefined;
    seen = { hasHeader: false, hasPosition: false };
  }
  return starts.map((start, nth) => lines.slice(start, starts[nth + 1]));
}
