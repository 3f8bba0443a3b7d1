import { unsupportedSearch } from './errors.ts';
import type { EngineProfile } from './profile.ts';
import { isUsiMove } from './rules.ts';
import type { Line, Score, SearchRequest } from './search.ts';

/** Some engines, GPS Shogi among them, print a forced win as a huge number of centipawns. */
const WON_CP = 30_000;

export interface Info extends Line {
  /** 1 for the best line. */
  rank: number;
  /** The search of this line was cut short, so the score is only a bound. */
  isBound: boolean;
}

/** The name and default of an option that holds a value. Names may contain spaces. */
export function parseOption(line: string): [name: string, value: string] | undefined {
  const [, name, type, rest = ''] = /^option name (.+?) type (\w+)(?: default ?(.*))?/.exec(line) ?? [];
  if (name === undefined || type === 'button') return undefined;
  return [name, type === 'string' || type === 'filename' ? rest : rest.replace(/ (?:min|max|var) .*/, '')];
}

function parseScore(kind: string | undefined, value: string, pvLength: number, pawnValue: number): Score | undefined {
  // Where the distance is not given, the line's length is the least that it can be.
  const mate = (wins: boolean): Score => ({ kind: 'mate', plies: wins ? Math.max(pvLength, 1) : 0 - pvLength });
  if (kind === 'mate' && (value === '+' || value === '-')) return mate(value === '+');
  if (!/^[+-]?\d{1,10}$/.test(value)) return undefined;
  const number = Number(value);
  // `|| 0` turns −0 into 0, which survives JSON.
  if (kind === 'mate') return { kind, plies: number || 0 };
  if (kind !== 'cp') return undefined;
  return Math.abs(number) >= WON_CP ? mate(number > 0) : { kind, cp: Math.round((number * 100) / pawnValue) || 0 };
}

/** An `info` line that has a score, with pawn = 100. Its moves are not checked. */
export function parseInfo(line: string, pawnValue: number): Info | undefined {
  if (!line.startsWith('info ') || !line.includes(' score ')) return undefined;
  const words = line.replace(/\sstring\s.*/, '').split(/\s+/);
  const after = (word: string) => (words.includes(word) ? words.slice(words.indexOf(word) + 1) : []);

  // A line may end in a remark, such as `rep_draw` or `resign`.
  const tail = after('pv');
  const remark = tail.findIndex((word) => !isUsiMove(word));
  const pv = remark < 0 ? tail : tail.slice(0, remark);

  const [kind, value = '', bound] = after('score');
  const score = parseScore(kind, value, pv.length, pawnValue);
  const rank = Number(after('multipv')[0] ?? 1);
  return score && { score, pv, rank, isBound: bound === 'lowerbound' || bound === 'upperbound' };
}

export function makePosition({ initialSfen, moves }: SearchRequest): string {
  return `position sfen ${initialSfen}${moves.length > 0 ? ` moves ${moves.join(' ')}` : ''}`;
}

export function makeGo({ limit, searchMoves = [] }: SearchRequest, profile: EngineProfile): string {
  const { nodes, depth, milliseconds } = limit;
  const given = [nodes, depth, milliseconds].filter((value) => value !== undefined);
  if (given.length === 0 || !given.every((value) => Number.isSafeInteger(value) && value > 0)) {
    throw new TypeError(`Not a search limit: ${JSON.stringify(limit)}`);
  }
  if (profile.depthOption && nodes) throw unsupportedSearch(profile, 'go nodes');
  if (profile.depthOption && searchMoves.length > 0) throw unsupportedSearch(profile, 'go searchmoves');

  const words: string[] = [];
  if (nodes) words.push(`nodes ${nodes}`);
  if (depth && !profile.depthOption) words.push(`depth ${depth}`);
  if (milliseconds && profile.clock === 'byoyomi') words.push(`btime 0 wtime 0 byoyomi ${milliseconds}`);
  if (milliseconds && profile.clock === 'movetime') words.push(`movetime ${milliseconds}`);
  // The depth option or a `stop` will end it.
  if (words.length === 0) words.push('infinite');
  if (searchMoves.length > 0) words.push('searchmoves', ...searchMoves);
  return `go ${words.join(' ')}`;
}
