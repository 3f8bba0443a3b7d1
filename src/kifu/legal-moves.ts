import { handPieceTypes, type ImmutablePosition, Move, movableDirections, Square } from 'tsshogi';

/** Every legal move in USI, with a promotion and its refusal as two moves. */
export function legalMoves(position: ImmutablePosition): string[] {
  return [...candidates(position)].filter((move) => position.isValidMove(move)).map((move) => move.usi);
}

export function isCheckmate(position: ImmutablePosition): boolean {
  return position.checked && legalMoves(position).length === 0;
}

/** A cheap superset of the legal moves; tsshogi is the judge of each. */
function* candidates(position: ImmutablePosition): Generator<Move> {
  const { board, color } = position;
  const inHand = handPieceTypes.filter((type) => position.hand(color).count(type) > 0);
  for (const square of Square.all) {
    const piece = board.at(square);
    if (!piece) yield* inHand.map((type) => new Move(type, square, false, color, type, null));
    if (piece?.color !== color) continue;
    for (const direction of movableDirections(piece)) {
      for (let to = square.neighbor(direction); to.valid; to = to.neighbor(direction)) {
        const captured = board.at(to);
        const move = new Move(square, to, false, color, piece.type, captured?.type ?? null);
        yield move;
        if (piece.isPromotable()) yield move.withPromote();
        if (captured) break;
      }
    }
  }
}
