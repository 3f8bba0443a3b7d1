// A match's buttons and menus. Posted messages keep their custom_ids, so an id's parts may only be added to at the end.
import { ButtonStyle } from 'discord.js';
import { z } from 'zod';
import { type Localized, TEXT } from '../../locales/index.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { hasMemberMoved, positionOf, sfenOf } from '../../play/match/match.ts';
import { type AskedTerms, rematchTerms } from '../../play/match/terms.ts';
import { Refusal } from '../../shared/refusal.ts';
import { PIECE_STYLES, type PieceStyle, type Reader } from '../../shogi/notation.ts';
import { canDeclare } from '../../shogi/rules.ts';
import { notationOf } from '../../views/text/match.ts';
import { makeCustomId, parseCustomId } from '../command.ts';
import { type Button, buttonRow, OTHER_PIECES, type Row } from '../components.ts';
import { type Picker, pieceRows } from '../move-menus.ts';

/** `pick` narrows the move down in the menus, and `here` brings the match to the channel of the click. */
const CONTROLS = [
  'pick',
  'hint',
  'council',
  'explain',
  'take-back',
  'declare',
  'ask-resign',
  'resign',
  'dismiss',
  'pieces',
  'here',
] as const;
type Control = (typeof CONTROLS)[number];

const CONTROL_PARTS = z.tuple([z.string(), z.coerce.number(), z.enum(CONTROLS), z.string()]);

/** Every id names its member first. Returns the parts that follow. */
export function ownParts(customId: string, memberId: string): string[] {
  const [owner, ...parts] = parseCustomId(customId).parts;
  if (owner === memberId) return parts;
  throw new Refusal('not-your-match', TEXT.match.notYours);
}

export const controlId = ({ memberId, id, revision }: HostedMatch, control: Control, detail = ''): string =>
  makeCustomId('move', memberId, id, revision, control, detail);

export function parseControl(customId: string, memberId: string) {
  const { data } = CONTROL_PARTS.safeParse(ownParts(customId, memberId));
  return data && { matchId: data[0], revision: data[1], control: data[2], detail: data[3] };
}

export function rematchId({ memberId, terms, pieces }: HostedMatch): string {
  const { side, opponent, handicap, clock, book } = rematchTerms(terms);
  return makeCustomId('play', memberId, side, opponent, handicap, clock, Number(book), pieces);
}

export const parsePieces = (text?: string): PieceStyle => PIECE_STYLES.find((style) => style === text) ?? 'kanji';

export function parseRematch(customId: string, memberId: string): { asked: AskedTerms; pieces: PieceStyle } {
  const [side, opponent, handicap, clock, book, pieces] = ownParts(customId, memberId);
  return { asked: { side, opponent, handicap, clock, book: book === '1' }, pieces: parsePieces(pieces) };
}

/** Goes on with a test in which `played` games have counted, or starts another after a complete one. */
export const testId = (memberId: string, played: number, pieces: PieceStyle): string =>
  makeCustomId('test', memberId, played, pieces);

const button = (match: HostedMatch, label: Localized, control: Control, style?: Button['style']): Button => ({
  label: label[match.language],
  id: controlId(match, control),
  style,
});

/** Applies the member's current language and notation. Its pieces change only by its own button. */
export const withReader = <M>(match: M, { language, notation }: Reader) => ({ ...match, language, notation });

export const pickerOf = (match: HostedMatch): Picker => ({
  sfen: sfenOf(match),
  previous: match.moves.at(-1)?.usi,
  language: match.language,
  notation: notationOf(match, match.language),
  pieces: match.pieces,
  idOf: (detail) => controlId(match, 'pick', detail),
});

/** The council's and the classic's buttons. The council is also offered as a second opinion on any hint. */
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
  const help = [
    button(match, TEXT.buttons.hint, 'hint'),
    { ...button(match, TEXT.buttons.takeBack, 'take-back'), disabled: !hasMemberMoved(match) },
  ];
  const declare = button(match, TEXT.buttons.declare, 'declare', ButtonStyle.Primary);
  return [
    ...pieceRows(pickerOf(match)),
    buttonRow([
      ...(canDeclare(positionOf(match)) ? [declare] : []),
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
