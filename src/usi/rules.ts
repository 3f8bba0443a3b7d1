import {
  type ImmutablePosition,
  JishogiDeclarationResult,
  JishogiDeclarationRule,
  judgeJishogiDeclaration,
  type Move,
  Position,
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

/** Whether the side to move wins by the 27-point declaration, which is what `bestmove win` claims. */
export function canDeclare(position: ImmutablePosition): boolean {
  const result = judgeJishogiDeclaration(JishogiDeclarationRule.GENERAL27, position, position.color);
  return result === JishogiDeclarationResult.WIN;
}
