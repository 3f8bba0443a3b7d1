// USI's text, for the side that asks: making commands and context an engine's output.

import type { ImmutablePosition } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { canDeclare, isUsiMove, legalMoves, playUsi } from '../shogi/rules.ts';
import { EngineFault } from './errors.ts';
import type { EngineProfile } from './profile.ts';
import type { Line, Score, SearchRequest, SearchResult } from './search.ts';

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
  if (profile.depthOption && (nodes || searchMoves.length > 0)) {
    const command = nodes ? 'go nodes' : 'go searchmoves';
    throw new Refusal('engine-unsupported', TEXT.engines.unsupported(profile.name, command));
  }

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

export interface SearchContext {
  position: ImmutablePosition;
  request: SearchRequest;
  pawnValue: number;
  trimLines: boolean;
}

/** The last line for each MultiPV rank, best first. A finished line is preferred to a later bound on the same move. */
function finalLines(output: readonly string[], count: number, pawnValue: number): Info[] {
  const ranks = new Map<number, Info>();
  for (const line of output) {
    const info = parseInfo(line, pawnValue);
    if (!info || !(info.rank <= count)) continue;
    const earlier = ranks.get(info.rank);
    const pv = info.pv.length > 0 ? info.pv : (earlier?.pv ?? []);
    const isWeaker = info.isBound && earlier && !earlier.isBound && earlier.pv[0] === pv[0];
    if (!isWeaker) ranks.set(info.rank, { ...info, pv });
  }
  // When a search stops midway, a move can stand at its new rank and still at its old one.
  const seen = new Set<string | undefined>();
  return [...ranks.values()].sort((a, b) => a.rank - b.rank).filter(({ pv }) => !seen.has(pv[0]) && seen.add(pv[0]));
}

function checkLine({ score, pv }: Line, { position, trimLines }: SearchContext): Line {
  const board = position.clone();
  const illegal = pv.findIndex((usi) => !playUsi(board, usi));
  if (illegal < 0) return { score, pv };
  if (illegal > 0 && trimLines) return { score, pv: pv.slice(0, illegal) };
  throw new EngineFault(`gave a line with the illegal move ${pv[illegal]}`);
}

const bestMoveOf = (output: readonly string[]) => output.at(-1)?.split(/\s+/)[1] ?? '';

/**
 * What can be trusted in the output of a search that ran out of time, if anything. Stopped early, GPS Shogi resigns
 * or says that it is mated, whatever the position; so only lines with a move count, and the best of them is played.
 */
export function usableOutput(output: readonly string[]): string[] | undefined {
  const bestMove = bestMoveOf(output);
  if (bestMove === 'win') return [...output];
  const lines = output.filter((line) => parseInfo(line, 100)?.pv.length);
  const move = finalLines(lines, 1, 100)[0]?.pv[0];
  return move ? [...lines, `bestmove ${bestMove === 'resign' ? move : bestMove}`] : undefined;
}

/** Reads a search's output, whose last line is `bestmove`. Throws an EngineFault if it makes no sense. */
export function readResult(output: readonly string[], context: SearchContext): SearchResult {
  const { position, request, pawnValue } = context;
  const bestMove = bestMoveOf(output);

  if (bestMove === 'win') {
    if (!canDeclare(position)) throw new EngineFault('declared a win that the rules do not allow');
    return { bestMove, lines: [{ score: { kind: 'mate', plies: 1 }, pv: [] }] };
  }
  if (bestMove === 'resign') {
    if (legalMoves(position).length === 0) return { bestMove, lines: [{ score: { kind: 'mate', plies: 0 }, pv: [] }] };
  } else if (!playUsi(position.clone(), bestMove)) {
    throw new EngineFault(`chose the illegal move ${JSON.stringify(bestMove.slice(0, 20))}`);
  } else if (request.searchMoves?.length && !request.searchMoves.includes(bestMove)) {
    throw new EngineFault('ignored "searchmoves"');
  }

  const lines = finalLines(output, request.multiPv ?? 1, pawnValue).map((line) => checkLine(line, context));
  const [first] = lines;
  if (!first) throw new EngineFault('gave no score');
  if (bestMove === 'resign') {
    const { score } = first;
    if ((score.kind === 'cp' ? score.cp : score.plies) > 0) throw new EngineFault('resigned while ahead');
  } else if (first.pv.length === 0) {
    first.pv = [bestMove];
  }
  return { bestMove, lines };
}
