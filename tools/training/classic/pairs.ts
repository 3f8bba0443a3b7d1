// A professional's move set against each other legal move.
import { type Board, moveCode } from '../../../src/engine/board.ts';
import { featuresFor } from '../../../src/engine/classic.ts';
import type { EngineExports } from '../../../src/engine/wasm.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import type { Moments } from './moments.ts';

interface Decision {
  chosen: number;
  others: number[];
}

/** Steps the board through a game, stopping before each move. Throws a UsiError at an illegal one. */
export function* decisionsOf(moves: readonly string[], board: Board): Generator<Decision> {
  const { wasm } = board.set(START_SFEN);
  for (const usi of moves) {
    const legal = Array.from({ length: wasm.listLegalMoves() }, (_, index) => wasm.listedMove(index));
    const chosen = legal.find((move) => move === moveCode(usi));
    if (chosen !== undefined) yield { chosen, others: legal.filter((move) => move !== chosen) };
    board.play(usi);
  }
}

function after<T>(wasm: EngineExports, move: number, look: () => T): T {
  wasm.tryMove(move);
  const seen = look();
  wasm.undo();
  return seen;
}

/** How far the board's evaluation, with no search, puts the chosen move above each other. */
export function leadsOf({ chosen, others }: Decision, wasm: EngineExports): number[] {
  const score = after(wasm, chosen, wasm.evaluate);
  return others.map((move) => after(wasm, move, wasm.evaluate) - score);
}

/** Adds a game's pairs, but for those that the board's evaluation already orders rightly by `margin` or more. */
export function addPairs(moments: Moments, moves: readonly string[], board: Board, margin: number): void {
  const { wasm } = board;
  for (const decision of decisionsOf(moves, board)) {
    const mover = wasm.sideToMove();
    const features = () => featuresFor(wasm, mover);
    const leads = leadsOf(decision, wasm);
    function* others(): Generator<Float32Array> {
      for (const [index, move] of decision.others.entries()) {
        if ((leads[index] ?? 0) < margin) yield after(wasm, move, features);
      }
    }
    moments.add(features().slice(), after(wasm, decision.chosen, features).slice(), others());
  }
}
