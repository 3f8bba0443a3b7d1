// Quick games of the built-in engine against itself, for comparing two settings of its search.
import { DEFAULT_OPTIONS, Engine, type EngineOptions } from '../../src/engine/search.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { readOpenings } from './records.ts';

/** Games start in the middle game, where the search matters most, from positions that are still level. */
const OPENING = { plies: 50, nodes: 1500, level: 250 };
/** A game is won when both sides have seen this lead for this many plies, and drawn after the most plies. */
const END = { lead: 1300, plies: 4, mostPlies: 180 };

/** It runs in this process: searches this short would spend as long on USI as on thinking. */
export class SelfPlayer {
  readonly engine = new Engine();
  /** CPU microseconds and nodes so far. */
  readonly spent = { time: 0, nodes: 0 };

  constructor(private readonly options: EngineOptions = DEFAULT_OPTIONS) {}

  /** A win by the rules has no move, and an endless score. */
  choose(moves: readonly string[], nodes: number): { move: string; score: number } {
    const start = process.cpuUsage();
    const task = { initialSfen: START_SFEN, moves, limit: { nodes }, options: this.options, fresh: true };
    const output = this.engine.think(task);
    const { user, system } = process.cpuUsage(start);
    this.spent.time += user + system;
    this.spent.nodes += output.nodes;
    const { score } = itemAt(output.lines, 0);
    const lead = score.kind === 'cp' ? score.cp : score.plies > 0 ? Infinity : -Infinity;
    return { move: output.bestMove, score: output.bestMove === 'win' ? Infinity : lead };
  }
}

export function* levelOpenings(path: string, pairs: number, seed: number): Generator<string[]> {
  const judge = new SelfPlayer();
  const openings = readOpenings(path, 3 * pairs, OPENING.plies, seed);
  let left = pairs;
  for (const opening of openings) {
    if (Math.abs(judge.choose(opening, OPENING.nodes).score) < OPENING.level && left-- > 0) yield opening;
  }
}

/** The result for the player who moves first: 1, a half or 0. */
function playOut(players: readonly SelfPlayer[], opening: readonly string[], nodes: number): number {
  const moves = [...opening];
  const leads: number[] = [];
  while (leads.length < END.mostPlies) {
    const isFirst = leads.length % 2 === 0;
    const player = itemAt(players, Number(!isFirst));
    const { move, score } = player.choose(moves, nodes);
    const lead = isFirst ? score : -score;
    leads.push(lead);
    const agreed = leads.slice(-END.plies).filter((other) => other * Math.sign(lead) >= END.lead).length;
    if (agreed === END.plies || !Number.isFinite(lead)) return Number(lead > 0);
    moves.push(move);
    const { repetition } = player.engine.board.set(START_SFEN, moves);
    if (repetition) return repetition === 'draw' ? 0.5 : Number((repetition === 'loss') === isFirst);
  }
  return 0.5;
}

/** The first player's mean result over two games, with the sides swapped. */
export function playPair(first: SelfPlayer, second: SelfPlayer, opening: readonly string[], nodes: number): number {
  return (playOut([first, second], opening, nodes) + 1 - playOut([second, first], opening, nodes)) / 2;
}
