// Reads the arguments of USI's commands.
import { type Side, START_SFEN } from '../kifu/game.ts';
import type { SearchLimit } from '../usi/search.ts';
import { moveCode, UsiError } from './codes.ts';

export interface Situation {
  initialSfen: string;
  moves: readonly string[];
}

export function parsePosition(words: readonly string[]): Situation {
  const split = words.includes('moves') ? words.indexOf('moves') : words.length;
  const [kind, ...sfen] = words.slice(0, split);
  const moves = words.slice(split + 1);
  if (kind === 'startpos' && sfen.length === 0) return { initialSfen: START_SFEN, moves };
  if (kind === 'sfen' && (sfen.length === 3 || sfen.length === 4)) return { initialSfen: sfen.join(' '), moves };
  throw new UsiError('expected startpos or sfen BOARD SIDE HANDS NUMBER, then perhaps moves');
}

export function parseSetOption(words: readonly string[]): { name: string; value: string } {
  const [keyword, name, valueKeyword = 'value', ...value] = words;
  if (keyword !== 'name' || !name || valueKeyword !== 'value') throw new UsiError('expected name NAME value VALUE');
  return { name, value: value.join(' ') };
}

const GO_NUMBERS = ['nodes', 'depth', 'movetime', 'btime', 'wtime', 'binc', 'winc', 'byoyomi', 'movestogo'] as const;
type GoNumbers = Partial<Record<(typeof GO_NUMBERS)[number], number>>;

export interface Go {
  limit: SearchLimit;
  searchMoves: string[] | undefined;
  /** The move is not to be given before `stop`. */
  infinite: boolean;
  ponder: boolean;
}

const DEFAULT_MILLISECONDS = 1000;
const EXPECTED_MOVES_LEFT = 40;

/** Leaves a margin for the answer to travel, since a program counts the time until it arrives. */
function timeFromClock(numbers: GoNumbers, side: Side): number | undefined {
  const { btime, wtime, binc, winc, byoyomi, movestogo } = numbers;
  if ([btime, wtime, binc, winc, byoyomi].every((value) => value === undefined)) return undefined;
  const [left = 0, increment = 0] = side === 'black' ? [btime, binc] : [wtime, winc];
  const share = left / (movestogo || EXPECTED_MOVES_LEFT) + increment + (byoyomi ?? 0);
  // Programs differ on whether the increment is in the time left, so count on it only when there is nothing else.
  const available = left + (byoyomi ?? 0) || increment;
  return Math.min(share, available - Math.min(available / 2, 10 + available / 10, 300));
}

export function parseGo(words: readonly string[], side: Side): Go {
  const numbers: GoNumbers = {};
  let searchMoves: string[] | undefined;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const key = GO_NUMBERS.find((name) => name === word);
    if (key) {
      const value = words[++index] ?? '';
      if (!/^-?\d{1,15}$/.test(value)) throw new UsiError(`${key} needs a whole number`);
      numbers[key] = Math.max(0, Number(value));
    } else if (word === 'searchmoves') searchMoves = [];
    else if (searchMoves && moveCode(word) !== undefined) searchMoves.push(word);
    else if (word !== 'infinite' && word !== 'ponder') throw new UsiError(`${word.slice(0, 20)} is not understood`);
  }
  const infinite = words.includes('infinite');
  const { nodes, depth } = numbers;
  const isLimited = infinite || nodes !== undefined || depth !== undefined;
  const milliseconds =
    numbers.movetime ?? timeFromClock(numbers, side) ?? (isLimited ? undefined : DEFAULT_MILLISECONDS);
  return {
    limit: infinite ? {} : { nodes, depth, milliseconds },
    searchMoves,
    infinite,
    ponder: words.includes('ponder'),
  };
}
