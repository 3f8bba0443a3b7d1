import type { ImmutablePosition } from 'tsshogi';
import { legalMoves } from '../kifu/legal-moves.ts';
import { EngineFault } from './errors.ts';
import { type Info, parseInfo } from './protocol.ts';
import { canDeclare, playUsi } from './rules.ts';
import type { Line, SearchRequest, SearchResult } from './search.ts';

export interface Reading {
  position: ImmutablePosition;
  request: SearchRequest;
  pawnValue: number;
  /** Cut a line at an illegal move after its first, rather than reject the search. */
  trimLines: boolean;
}

/** The last word on each rank, best first. A finished line is preferred to a later bound on the same move. */
function finalLines(output: readonly string[], count: number, pawnValue: number): Info[] {
  const ranks = new Map<number, Info>();
  for (const line of output) {
    const info = parseInfo(line, pawnValue);
    if (!info || !(info.rank <= count)) continue;
    const earlier = ranks.get(info.rank);
    const pv = info.pv.length > 0 ? info.pv : (earlier?.pv ?? []);
    const addsLittle = info.isBound && earlier && !earlier.isBound && earlier.pv[0] === pv[0];
    if (!addsLittle) ranks.set(info.rank, { ...info, pv });
  }
  // When a search stops midway, a move can stand at its new rank and still at its old one.
  const seen = new Set<string | undefined>();
  return [...ranks.values()].sort((a, b) => a.rank - b.rank).filter(({ pv }) => !seen.has(pv[0]) && seen.add(pv[0]));
}

function checkLine({ score, pv }: Line, { position, trimLines }: Reading): Line {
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
export function salvage(output: readonly string[]): string[] | undefined {
  const bestMove = bestMoveOf(output);
  if (bestMove === 'win') return [...output];
  const lines = output.filter((line) => parseInfo(line, 100)?.pv.length);
  const move = finalLines(lines, 1, 100)[0]?.pv[0];
  return move ? [...lines, `bestmove ${bestMove === 'resign' ? move : bestMove}`] : undefined;
}

/** Reads a search's output, whose last line is `bestmove`. Throws an EngineFault if it makes no sense. */
export function readResult(output: readonly string[], reading: Reading): SearchResult {
  const { position, request, pawnValue } = reading;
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

  const lines = finalLines(output, request.multiPv ?? 1, pawnValue).map((line) => checkLine(line, reading));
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
