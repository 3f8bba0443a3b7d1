// The menus and buttons of a match.
import { type APISelectMenuOption, ButtonStyle } from 'discord.js';
import {
  fileToMultiByteChar,
  type ImmutablePosition,
  Piece,
  pieceTypes,
  pieceTypeToSFEN,
  Square,
  standardPieceName,
} from 'tsshogi';
import type { Language, Localized } from '../../language.ts';
import { originOf, pathOf, stepsFrom } from '../../play/choices.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { hasMemberMoved, positionOf, sfenOf } from '../../play/match.ts';
import { writeMove } from '../../play/wording.ts';
import { rankLabel } from '../../render/board.ts';
import { PIECE_NAMES } from '../../report/names.ts';
import { USUAL_NOTATION } from '../../report/view.ts';
import { canDeclare } from '../../usi/rules.ts';
import {
  type Button,
  buttonRow,
  MAX_BUTTONS,
  MAX_CHOICES,
  OTHER_PIECES,
  type Row,
  selectRow,
  split,
} from '../components.ts';
import { type Control, controlId, rematchId } from './ids.ts';

/** After a path in a button's id, it says that the move is complete, with or without a promotion. */
export const CHOSEN = '!';

const RESIGN: Localized = { en: 'Resign', ja: '投了' };

const button = (match: HostedMatch, label: Localized, control: Control, style?: Button['style']): Button => ({
  label: label[match.language],
  id: controlId(match, control),
  style,
});

function squareName(square: Square, language: Language): string {
  const file = language === 'ja' ? fileToMultiByteChar(square.file) : square.file;
  return `${file}${rankLabel(square.rank, USUAL_NOTATION[language])}`;
}

/** A piece by its origin in USI. In English its kanji is given too, to find it by on the board. */
function pieceAt(position: ImmutablePosition, origin: string, { language, pieces }: HostedMatch) {
  const square = Square.newByUSI(origin);
  const { type } = (square ? position.board.at(square) : Piece.newBySFEN(origin.charAt(0))) as Piece;
  const { en, ja } = PIECE_NAMES[type];
  const face = pieces === 'kanji' ? standardPieceName(type) : pieceTypeToSFEN(type);
  const place = square && squareName(square, language);
  const label = { en: `${face} ${en} ${place ? `on ${place}` : 'in hand'}`, ja: `${place ?? '持ち駒'}の${ja}` }[
    language
  ];
  return { label, order: pieceTypes.indexOf(type) + (square ? 0 : pieceTypes.length) };
}

/** One menu, or several that each say what they run from and to. */
function menus(match: HostedMatch, prompt: string, options: APISelectMenuOption[]): Row[] {
  return split(options, MAX_CHOICES).map((run, index, runs) => {
    const range = runs.length > 1 ? ` (${run[0]?.label} … ${run.at(-1)?.label})` : '';
    return selectRow(controlId(match, 'pick', String(index)), prompt + range, run);
  });
}

/** Each has its button in its own match. The council is also offered as a second opinion on any hint. */
function reasoningRows(match: HostedMatch): Row[] {
  const { terms, hint, notes } = match;
  const council = button(match, { en: 'Ask the council', ja: '合議でヒント' }, 'council');
  const explain = button(match, { en: 'Explain', ja: '形勢判断' }, 'explain');
  const buttons = [
    ...(terms.opponent === 'council' || hint ? [{ ...council, disabled: notes?.hintVote !== undefined }] : []),
    ...(terms.opponent === 'classic' ? [{ ...explain, disabled: notes?.isExplained }] : []),
  ];
  return buttons.length > 0 ? [buttonRow(buttons)] : [];
}

/** Under a board: the pieces that can move, and the buttons. A test game offers no help, which would void it. */
export function turnRows(match: HostedMatch): Row[] {
  const position = positionOf(match);
  const pieces = stepsFrom(sfenOf(match), '', originOf)
    .map((value) => ({ value, ...pieceAt(position, value, match) }))
    .sort((a, b) => a.order - b.order)
    .map(({ value, label }) => ({ value, label }));
  const help = [
    button(match, { en: 'Hint', ja: 'ヒント' }, 'hint'),
    { ...button(match, { en: 'Take back', ja: '待った' }, 'take-back'), disabled: !hasMemberMoved(match) },
  ];
  const declare = button(match, { en: 'Declare a win', ja: '入玉宣言' }, 'declare', ButtonStyle.Primary);
  return [
    ...menus(match, { en: 'Choose a piece', ja: '動かす駒を選ぶ' }[match.language], pieces),
    buttonRow([
      ...(canDeclare(position) ? [declare] : []),
      ...(match.testGame ? [] : help),
      button(match, OTHER_PIECES[match.pieces].label, 'pieces'),
      button(match, RESIGN, 'ask-resign'),
    ]),
    ...reasoningRows(match),
  ];
}

const backButton = (match: HostedMatch) => button(match, { en: 'Back', ja: '戻る' }, 'pick');

/** Where one piece can go. A drop has at most 79 squares, so there is always a row left for the way back. */
export function squareRows(match: HostedMatch, origin: string): Row[] {
  const { language } = match;
  const position = positionOf(match);
  const squares = stepsFrom(sfenOf(match), origin, pathOf).map((value) => {
    const square = Square.newByUSI(value.slice(2)) as Square;
    const taken = position.board.at(square);
    const name = taken && PIECE_NAMES[taken.type];
    const description = name ? { en: `Takes the ${name.en}`, ja: `${name.ja}を取る` }[language] : undefined;
    return { value, label: squareName(square, language), description };
  });
  const { label } = pieceAt(position, origin, match);
  const prompt = { en: `${label}: where to?`, ja: `${label}をどこへ？` }[language];
  return [...menus(match, prompt, squares), buttonRow([backButton(match)])];
}

const moveButton = (match: HostedMatch, usi: string, label: string): Button => ({
  label,
  id: controlId(match, 'pick', usi + CHOSEN),
  style: ButtonStyle.Primary,
});

export function promotionRows(match: HostedMatch, path: string): Row[] {
  const choice = (usi: string, word: Localized) =>
    moveButton(match, usi, `${word[match.language]}${writeMove(match, usi, match.language)}`);
  const promote = choice(`${path}+`, { en: 'Promote: ', ja: '' });
  return [buttonRow([promote, choice(path, { en: "Don't promote: ", ja: '' }), backButton(match)])];
}

/** The moves that an ambiguous text could mean. */
export function choiceRows(match: HostedMatch, choices: readonly string[]): Row[] {
  const buttons = choices.map((usi) => moveButton(match, usi, writeMove(match, usi, match.language)));
  return split(buttons, MAX_BUTTONS).map(buttonRow);
}

export const resignRow = (match: HostedMatch): Row =>
  buttonRow([
    button(match, { en: 'Yes, resign', ja: '投了する' }, 'resign', ButtonStyle.Danger),
    button(match, { en: 'Keep playing', ja: '対局を続ける' }, 'dismiss'),
  ]);

/** For a member who asks for a match while they have one. */
export const underWayRow = (match: HostedMatch): Row =>
  buttonRow([
    button(match, { en: 'Continue it here', ja: 'ここで続ける' }, 'here', ButtonStyle.Primary),
    button(match, RESIGN, 'ask-resign'),
  ]);

/** A test game is followed by the test's own button. */
export function rematchRows(match: HostedMatch): Row[] {
  const label = { en: 'Rematch', ja: 'もう一局' }[match.language];
  return match.testGame ? [] : [buttonRow([{ label, id: rematchId(match), style: ButtonStyle.Primary }])];
}
