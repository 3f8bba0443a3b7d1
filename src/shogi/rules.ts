import {
  handPieceTypes,
  type ImmutablePosition,
  JishogiDeclarationResult,
  JishogiDeclarationRule,
  judgeJishogiDeclaration,
  Move,
  movableDirections,
  Position,
  Square,
} from 'tsshogi';

/** tsshogi reads a move from the start of any text, so the whole word is checked first. */
export const isUsiMove = (word: string): boolean => /^(?:[1-9][a-i][1-9][a-i]\+?|[PLNSGBR]\*[1-9][a-i])$/.test(word);

/** Makes the move on `position` and returns it, if it is legal. */
export function playUsi(position: Position, usi: string): Move | undefined {
  const move = isUsiMove(usi) ? position.createMoveByUSI(usi) : null;
  return move && position.doMove(move) ? move : undefined;
}

/** The position after `moves`. An illegal move or a bad SFEN is a bug, and throws. */
export function positionAfter({ initialSfen, moves }: { initialSfen: string; moves: readonly string[] }): Position {
  const position = /^\S+ [bw] \S+ \d+$/.test(initialSfen) ? Position.newBySFEN(initialSfen) : null;
  if (!position) throw new TypeError(`Not an SFEN: ${JSON.stringify(initialSfen)}`);
  for (const usi of moves) {
    if (!playUsi(position, usi)) throw new TypeError(`Not a legal move: ${JSON.stringify(usi)}`);
  }
  return position;
}

/** USI's word for declaring a win, which stands where a move would. */
export const DECLARATION = 'win';

/** Whether the side to move wins by the 27-point declaration, which is what `bestmove win` claims. */
export function canDeclare(position: ImmutablePosition): boolean {
  const result = judgeJishogiDeclaration(JishogiDeclarationRule.GENERAL27, position, position.color);
  return result === JishogiDeclarationResult.WIN;
}

/** Every legal move in USI, with promoting and not promoting as two moves. */
export function legalMoves(position: ImmutablePosition): string[] {
  return [...candidates(position)].filter((move) => position.isValidMove(move)).map((move) => move.usi);
}

/** A side with no legal move has lost, whether or not it is in check. */
export function isCheckmate(position: ImmutablePosition): boolean {
  for (const move of candidates(position)) if (position.isValidMove(move)) return false;
  return true;
}

/** A cheap superset of the legal moves; tsshogi then validates each. */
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
