// Picking a move from menus: a piece, then its square, then whether it promotes. A step with one answer is skipped.
import { type APISelectMenuOption, ButtonStyle } from 'discord.js';
import { fileToMultiByteChar, Piece, pieceTypes, pieceTypeToSFEN, Square, standardPieceName } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { isRecapture, legalMovesAt, originOf, pathOf, stepsFrom } from '../play/match/choices.ts';
import { type GameSoFar, likelyMoves } from '../play/match/likely-moves.ts';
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
  /**
   * The game that led to the position. With it, the likeliest moves get buttons and their pieces are listed first.
   * Leave it out where that would be help: in a puzzle, a test or a match between members.
   */
  suggestFrom?: GameSoFar;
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

/** One menu with the highest `priority` first, or several in the order given that each name their first and last option. */
function menus(
  { idOf }: Picker,
  prompt: string,
  options: APISelectMenuOption[],
  priority: (value: string) => number,
): Row[] {
  if (options.length <= MAX_CHOICES)
    return [
      selectRow(
        idOf('0'),
        prompt,
        options.toSorted((a, b) => priority(b.value) - priority(a.value)),
      ),
    ];
  return split(options, MAX_CHOICES).map((run, index) =>
    selectRow(idOf(String(index)), `${prompt} (${run[0]?.label} … ${run.at(-1)?.label})`, run),
  );
}

/** How many of the likeliest moves have their pieces listed first. */
const LIKELY_MOVES = 8;
const MAX_ROWS = 5;

/** Buttons for the likeliest moves that begin with `start`, if the picker suggests any. */
const likelyRows = (picker: Picker, start: string): Row[] =>
  picker.suggestFrom ? choiceRows(picker, likelyMoves(picker.suggestFrom, MAX_BUTTONS, start)) : [];

/** The first step of a move, in at most two rows. */
export function pieceRows(picker: Picker): Row[] {
  const { sfen, previous, language, notation, suggestFrom } = picker;
  const legal = legalMovesAt(sfen);
  const pieces = stepsFrom(sfen, '', originOf)
    .map(pieceNamer(picker))
    .sort((a, b) => a.order - b.order);
  const [first, second] = pieces;
  if (!first) return [];
  if (!second) {
    if (legal.length <= MAX_BUTTONS) return choiceRows(picker, legal);
    const squares = squareMenus(picker, first.value);
    return squares.length === 1 ? squares : [buttonRow([{ label: first.label, id: picker.idOf(first.value) }])];
  }

  const position = positionOf(picker);
  const options = pieces.map(({ value, label }) => {
    const [only, other] = legal.filter((usi) => originOf(usi) === value);
    // Choosing such a piece plays its move, so the option says so.
    const plays = only && !other ? TEXT.menus.plays(formatMove(position, only, notation, previous)) : undefined;
    return { value, label, description: plays?.[language] };
  });
  const recapturing = legal.filter((usi) => isRecapture(usi, previous)).map(originOf);
  const likely = suggestFrom ? likelyMoves(suggestFrom, LIKELY_MOVES).map(originOf) : [];
  const priority = (origin: string) => (recapturing.includes(origin) ? 2 : Number(likely.includes(origin)));
  const rows = menus(picker, TEXT.menus.choosePiece[language], options, priority);
  return rows.length === 1 ? [...likelyRows(picker, ''), ...rows] : rows;
}

const backButton = ({ language, idOf }: Picker): Button => ({ label: TEXT.buttons.back[language], id: idOf('') });

function squareMenus(picker: Picker, origin: string): Row[] {
  const { language, notation, sfen, previous } = picker;
  const { board } = positionOf(picker);
  const squares = stepsFrom(sfen, origin, pathOf).map((value) => {
    const square = Square.newByUSI(value.slice(2)) as Square;
    const taken = board.at(square);
    const description = taken ? TEXT.menus.takes(TEXT.pieces[taken.type])[language] : undefined;
    return { value, label: squareName(square, notation), description };
  });
  const prompt = TEXT.menus.whereTo(pieceNamer(picker)(origin).label)[language];
  return menus(picker, prompt, squares, (path) => Number(isRecapture(path, previous)));
}

/** Where one piece can go. A drop has at most 79 squares, so there is always a row left for the way back. */
function squareRows(picker: Picker, origin: string): Row[] {
  const rows = [...squareMenus(picker, origin), buttonRow([backButton(picker)])];
  return rows.length < MAX_ROWS ? [...likelyRows(picker, origin), ...rows] : rows;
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
  const moves = stepsFrom(picker.sfen, picked, (usi) => usi);
  const [usi, other] = moves;
  if (!usi) return null;
  if (!other) return usi;
  const path = pathOf(usi);
  return moves.every((each) => pathOf(each) === path) ? promotionRows(picker, path) : squareRows(picker, originOf(usi));
}
