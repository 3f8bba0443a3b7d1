import { type ImmutablePosition, type Piece, pieceTypeToSFEN, Square } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { opponentOf, type Side } from '../shogi/game.ts';
import { destinationOf, rankLabel, scriptOf, type View } from '../shogi/notation.ts';
import { piecesInHand } from '../views/images/board-layout.ts';

/** One character each, as in a KIF diagram. */
const KANJI = {
  ...{ pawn: '歩', lance: '香', knight: '桂', silver: '銀', gold: '金', bishop: '角', rook: '飛', king: '玉' },
  ...{ promPawn: 'と', promLance: '杏', promKnight: '圭', promSilver: '全', horse: '馬', dragon: '龍' },
};

/** Three columns wide. White's pieces have a v before their kanji, or small letters. */
function face(piece: Piece | null, view: View): string {
  if (scriptOf(view) === 'letters') return (piece?.sfen ?? '.').padStart(3);
  return piece ? `${piece.color === 'white' ? 'v' : ' '}${KANJI[piece.type]}` : ' ・';
}

/** The board as lines of text, with a < after the piece that moved last. */
export function boardLines(position: ImmutablePosition, view: View, lastMove?: string): string[] {
  const { viewpoint, language, notation } = view;
  const last = destinationOf(lastMove);
  const ascending = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const ranks = viewpoint === 'black' ? ascending : ascending.toReversed();
  const files = ranks.toReversed();

  function hand(side: Side): string {
    const held = piecesInHand(position, side).map(
      ({ type, count }) =>
        `${scriptOf(view) === 'kanji' ? KANJI[type] : pieceTypeToSFEN(type)}${count > 1 ? count : ''}`,
    );
    return TEXT.terminal.hand(TEXT.sides[side], held.join(' '))[language];
  }

  const cell = (square: Square) => face(position.board.at(square), view) + (square.equals(last) ? '<' : ' ');
  const row = (rank: number) => files.map((file) => cell(new Square(file, rank))).join('');
  const rule = `+${'-'.repeat(4 * files.length)}+`;
  return [
    hand(opponentOf(viewpoint)),
    files.map((file) => String(file).padStart(4)).join(''),
    rule,
    ...ranks.map((rank) => `|${row(rank)}|${rankLabel(rank, notation)}`),
    rule,
    hand(viewpoint),
  ];
}
