// What a search keeps for each ply between the root and the current node, and when it must stop.
import { Picker } from './picker';
import { MAX_HEIGHT, makeMove, ply } from './position';
import { Table } from './table';

/** Asked every few thousand nodes: whether time is up or the host wants the search to stop. */
declare function shouldStop(): bool;

export const MAX_TRIED = 32;
const FRAME_BYTES = 1024;
const FRAMES = memory.data(FRAME_BYTES * (MAX_HEIGHT + 2), 16);

@unmanaged
export class Frame {
  evaluation: i32;
  lineLength: i32;
  /** The last quiet move to cut off at this height. */
  killer: i32;

  get picker(): Picker {
    return changetype<Picker>(changetype<usize>(this) + 16);
  }

  /** The quiet moves that failed to cut off. */
  get tried(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + 80);
  }

  /** The best line from here. */
  get line(): Table<i32> {
    return changetype<Table<i32>>(this.tried.at(MAX_TRIED));
  }

  setLine(move: i32, child: Frame): void {
    this.line[0] = move;
    memory.copy(this.line.at(1), child.line.at(0), 4 * child.lineLength);
    this.lineLength = child.lineLength + 1;
  }
}

export function frameAt(height: i32): Frame {
  return changetype<Frame>(FRAMES + height * FRAME_BYTES);
}

export let rootPly = 0;
/** Moves made by the search. Passes, and moves made only to test for mate, are not counted. */
export let nodes: i64 = 0;
export let stopped = false;
let nodeLimit: i64 = 0;
let nextCheck: i64 = 0;

export function startClock(): void {
  rootPly = ply;
  nodes = 0;
  frameAt(1).killer = 0;
  stopped = false;
  nextCheck = i64.MAX_VALUE;
}

/** Until this is called nothing stops a search, so that it always has a move and a score to give. */
export function enforceLimits(maxNodes: i64): void {
  nodeLimit = maxNodes;
  checkLimits();
}

function checkLimits(): void {
  stopped = stopped || nodes >= nodeLimit || shouldStop();
  nextCheck = min(nodeLimit, nodes + 1024);
}

export function enter(move: i32, checks: bool): void {
  makeMove(move, checks);
  if (++nodes >= nextCheck) checkLimits();
}
