// Picking a move from menus: a piece, then its square, then whether it promotes.
import { type APISelectMenuOption, ButtonStyle } from 'discord.js';
import { fileToMultiByteChar, Piece, pieceTypes, pieceTypeToSFEN, Square, standardPieceName } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { legalMovesAt, originOf, pathOf, stepsFrom } from '../play/match/choices.ts';
import { split } from '../shared/arrays.ts';
import { formatMove, type Notation, type Reader, rankLabel, scriptOf } from '../shogi/notation.ts';
import { positionAfter } from '../shogi/rules.ts';
import { type Button, buttonRow, MAX_BUTTONS, MAX_CHOICES, type Row, selectRow } from './components.ts';

/** Ends a button's id when the move is complete, so that promotion is not asked about again. */
const CHOSEN = '!';

export interface Picker extends Reader {
  sfen: string;
  /** The move that led to the position. */
  previous?: string;
  /** A custom_id. For a button, `detail` is what it picks; a menu's value says that instead. */
  idOf(detail: string): string;
}

const positionOf = ({ sfen }: Picker) => positionAfter({ initialSfen: sfen, moves: [] });

const squareName = ({ file, rank }: Square, notation: Notation): string =>
  `${notation === 'japanese' ? fileToMultiByteChar(file) : file}${rankLabel(rank, notation)}`;

/** Names a piece by its origin in USI. In English its face is given too, to find it by on the board. */
function pieceNamer(picker: Picker) {
  const { language, notation } = picker;
  const { board } = positionOf(picker);
  return (origin: string) => {
    const square = Square.newByUSI(origin);
    const { type } = (square ? board.at(square) : Piece.newBySFEN(origin.charAt(0))) as Piece;
    const face = scriptOf(picker) === 'kanji' ? standardPieceName(type) : pieceTypeToSFEN(type);
    const label = TEXT.menus.piece(face, TEXT.pieces[type], square && squareName(square, notation))[language];
    return { value: origin, label, order: pieceTypes.indexOf(type) + (square ? 0 : pieceTypes.length) };
  };
}

/** One menu, or several that each name their first and last option. */
function menus({ idOf }: Picker, prompt: string, options: APISelectMenuOption[]): Row[] {
  return split(options, MAX_CHOICES).map((run, index, runs) => {
    const range = runs.length > 1 ? ` (${run[0]?.label} … ${run.at(-1)?.label})` : '';
    return selectRow(idOf(String(index)), prompt + range, run);
  });
}

/** The pieces that can move. */
export function pieceRows(picker: Picker): Row[] {
  const pieces = stepsFrom(picker.sfen, '', originOf)
    .map(pieceNamer(picker))
    .sort((a, b) => a.order - b.order)
    .map(({ value, label }) => ({ value, label }));
  return menus(picker, TEXT.menus.choosePiece[picker.language], pieces);
}

const backButton = ({ language, idOf }: Picker): Button => ({ label: TEXT.buttons.back[language], id: idOf('') });

/** Where one piece can go. A drop has at most 79 squares, so there is always a row left for the way back. */
function squareRows(picker: Picker, origin: string): Row[] {
  const { language, notation, sfen } = picker;
  const { board } = positionOf(picker);
  const squares = stepsFrom(sfen, origin, pathOf).map((value) => {
    const square = Square.newByUSI(value.slice(2)) as Square;
    const taken = board.at(square);
    const description = taken ? TEXT.menus.takes(TEXT.pieces[taken.type])[language] : undefined;
    return { value, label: squareName(square, notation), description };
  });
  const prompt = TEXT.menus.whereTo(pieceNamer(picker)(origin).label)[language];
  return [...menus(picker, prompt, squares), buttonRow([backButton(picker)])];
}

const moveButton = (picker: Picker, usi: string, before = ''): Button => ({
  label: before + formatMove(positionOf(picker), usi, picker.notation, picker.previous),
  id: picker.idOf(usi + CHOSEN),
  style: ButtonStyle.Primary,
});

function promotionRows(picker: Picker, path: string): Row[] {
  const yes = TEXT.menus.promote[picker.language];
  const no = TEXT.menus.doNotPromote[picker.language];
  return [buttonRow([moveButton(picker, `${path}+`, yes), moveButton(picker, path, no), backButton(picker)])];
}

/** The moves that an ambiguous text could mean. */
export const choiceRows = (picker: Picker, choices: readonly string[]): Row[] =>
  split(choices, MAX_BUTTONS).map((row) => buttonRow(row.map((usi) => moveButton(picker, usi))));

/** The next menus for a partly picked move, or the move once it is complete. Null if no legal move starts that way. */
export function narrow(picker: Picker, picked: string): Row[] | string | null {
  if (picked.endsWith(CHOSEN)) return legalMovesAt(picker.sfen).find((usi) => usi + CHOSEN === picked) ?? null;
  const [usi, other] = stepsFrom(picker.sfen, picked, (usi) => usi);
  if (!usi) return null;
  if (picked === originOf(usi)) return squareRows(picker, picked);
  return other ? promotionRows(picker, picked) : usi;
}
