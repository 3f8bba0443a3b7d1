import { moveCode, moveText, parseSfen, UsiError } from './codes.ts';
import { type EngineExports, instantiate } from './wasm.ts';

const REPETITIONS = [null, 'draw', 'win', 'loss'] as const;
const PAWN_EXCHANGE = 200;

/** The built-in engine's position and rules, in USI's words. It generates moves far faster than tsshogi can. */
export class Board<Exports extends EngineExports = EngineExports> {
  constructor(readonly wasm: Exports = instantiate<Exports>()) {}

  /** Throws a UsiError if the position is impossible or a move illegal. */
  set(sfen: string, moves: readonly string[] = []): this {
    const { pieces, hands, turn } = parseSfen(sfen);
    this.wasm.clearBoard();
    for (const { piece, square } of pieces) this.wasm.put(piece, square);
    for (const { color, kind, count } of hands) this.wasm.addToHand(color, kind, count);
    this.wasm.begin(turn);
    if (this.wasm.canTakeKing()) throw new UsiError('the side that is not to move is in check');
    for (const usi of moves) this.play(usi);
    return this;
  }

  play(usi: string): void {
    const code = moveCode(usi);
    if (code === undefined || !this.wasm.tryMove(code)) throw new UsiError(`${usi.slice(0, 20)} is not a legal move`);
  }

  undo(): void {
    this.wasm.undo();
  }

  legalMoves(): string[] {
    return Array.from({ length: this.wasm.listLegalMoves() }, (_, index) => moveText(this.wasm.listedMove(index)));
  }

  /** The pawns' worth of material that a legal move gives up if both sides then capture on its square. */
  sacrificeOf(usi: string): number {
    return Math.max(0, -this.wasm.exchangeOf(moveCode(usi) ?? 0)) / PAWN_EXCHANGE;
  }

  get inCheck(): boolean {
    return this.wasm.inCheck() !== 0;
  }

  /** By the 27-point rule. */
  get canDeclare(): boolean {
    return this.wasm.canDeclare() !== 0;
  }

  /** For the side to move, once the position has arisen four times. Perpetual check loses. */
  get repetition(): (typeof REPETITIONS)[number] {
    return REPETITIONS[this.wasm.repetitionResult()] ?? null;
  }
}
