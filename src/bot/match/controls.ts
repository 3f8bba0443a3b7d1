// The menus and buttons of a match.
import { ButtonStyle } from 'discord.js';
import type { Localized } from '../../language.ts';
import { TEXT } from '../../language.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { hasMemberMoved, positionOf, sfenOf } from '../../play/match.ts';
import { notationOf } from '../../play/wording.ts';
import type { Reader } from '../../report/view.ts';
import { canDeclare } from '../../usi/rules.ts';
import { type Button, buttonRow, OTHER_PIECES, type Row } from '../components.ts';
import { type Picker, pieceRows } from '../move-menus.ts';
import { type Control, controlId, rematchId } from './ids.ts';

const button = (match: HostedMatch, label: Localized, control: Control, style?: Button['style']): Button => ({
  label: label[match.language],
  id: controlId(match, control),
  style,
});

/** The match in the language and notation that its member has now. Its pieces change only by its own button. */
export const readBy = <M>(match: M, { language, notation }: Reader) => ({ ...match, language, notation });

export const pickerOf = (match: HostedMatch): Picker => ({
  sfen: sfenOf(match),
  previous: match.moves.at(-1)?.usi,
  language: match.language,
  notation: notationOf(match, match.language),
  pieces: match.pieces,
  idOf: (detail) => controlId(match, 'pick', detail),
});

/** Each has its button in its own match. The council is also offered as a second opinion on any hint. */
function reasoningRows(match: HostedMatch): Row[] {
  const { terms, hint, notes } = match;
  const council = button(match, TEXT.buttons.askCouncil, 'council');
  const explain = button(match, TEXT.buttons.explain, 'explain');
  const buttons = [
    ...(terms.opponent === 'council' || hint ? [{ ...council, disabled: notes?.hintVote !== undefined }] : []),
    ...(terms.opponent === 'classic' ? [{ ...explain, disabled: notes?.isExplained }] : []),
  ];
  return buttons.length > 0 ? [buttonRow(buttons)] : [];
}

/** Under a board: the pieces that can move, and the buttons. A test game offers no help, which would void it. */
export function turnRows(match: HostedMatch): Row[] {
  const position = positionOf(match);
  const help = [
    button(match, TEXT.buttons.hint, 'hint'),
    { ...button(match, TEXT.buttons.takeBack, 'take-back'), disabled: !hasMemberMoved(match) },
  ];
  const declare = button(match, TEXT.buttons.declare, 'declare', ButtonStyle.Primary);
  return [
    ...pieceRows(pickerOf(match)),
    buttonRow([
      ...(canDeclare(position) ? [declare] : []),
      ...(match.testGame ? [] : help),
      button(match, OTHER_PIECES[match.pieces].label, 'pieces'),
      button(match, TEXT.buttons.resign, 'ask-resign'),
    ]),
    ...reasoningRows(match),
  ];
}

export const resignRow = (match: HostedMatch): Row =>
  buttonRow([
    button(match, TEXT.buttons.confirmResign, 'resign', ButtonStyle.Danger),
    button(match, TEXT.buttons.keepPlaying, 'dismiss'),
  ]);

/** For a member who asks for a match while they have one. */
export const underWayRow = (match: HostedMatch): Row =>
  buttonRow([
    button(match, TEXT.buttons.continueHere, 'here', ButtonStyle.Primary),
    button(match, TEXT.buttons.resign, 'ask-resign'),
  ]);

/** A test game is followed by the test's own button. */
export function rematchRows(match: HostedMatch): Row[] {
  const label = TEXT.buttons.rematch[match.language];
  return match.testGame ? [] : [buttonRow([{ label, id: rematchId(match), style: ButtonStyle.Primary }])];
}
