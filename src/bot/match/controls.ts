// A match's buttons and menus. Posted messages keep their custom_ids, so an id's parts may only be added to at the end.
import { ButtonStyle } from 'discord.js';
import { z } from 'zod';
import { type Localized, TEXT } from '../../locales/index.ts';
import { askedSide, hasBegun, type Seat } from '../../play/hosting/challenge-match.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { hasMoved, isChallenge, type Playing } from '../../play/hosting/playing.ts';
import { hasMemberMoved, positionOf, sfenOf } from '../../play/match/match.ts';
import { type AskedTerms, rematchTerms } from '../../play/match/terms.ts';
import { lineOf } from '../../play/match/turns.ts';
import { Refusal } from '../../shared/refusal.ts';
import { PIECE_STYLES, type PieceStyle, type Reader } from '../../shogi/notation.ts';
import { canDeclare } from '../../shogi/rules.ts';
import { notationOf } from '../../views/text/match.ts';
import { makeCustomId, parseCustomId, type Services } from '../command.ts';
import { type Button, buttonRow, OTHER_PIECES, PIECE_SETS, type Row } from '../components.ts';
import { type Picker, pieceRows } from '../move-menus.ts';

/**
 * `pick` narrows the move down in the menus, and `here` brings the match to the channel of the click.
 * `pieces` changes to the next piece set for this match, and `choose-pieces` to one that is remembered.
 */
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
  'ask-hint',
  'ask-council',
  'choose-pieces',
  'abort',
  'allow',
  'refuse',
] as const;
type Control = (typeof CONTROLS)[number];

const CONTROL_PARTS = z.tuple([z.string(), z.coerce.number(), z.enum(CONTROLS), z.string()]);

/** In place of a member, on a board that two members share. Whoever clicks is looked for among its players. */
const EITHER_PLAYER = '-';

/** Every id names its member first. Returns the parts that follow. */
export function ownParts(customId: string, memberId: string): string[] {
  const [owner, ...parts] = parseCustomId(customId).parts;
  if (owner === memberId) return parts;
  throw new Refusal('not-your-match', TEXT.match.notYours);
}

function ownerOf(match: Playing, control: Control): string {
  if (!isChallenge(match)) return match.memberId;
  return control === 'resign' || control === 'dismiss' ? (match[match.side].memberId ?? '') : EITHER_PLAYER;
}

export const controlId = (match: Playing, control: Control, detail = ''): string =>
  makeCustomId('move', ownerOf(match, control), match.id, match.revision, control, detail);

export function parseControl(customId: string, memberId: string) {
  const [owner, ...parts] = parseCustomId(customId).parts;
  const { data } = CONTROL_PARTS.safeParse(owner === EITHER_PLAYER ? parts : ownParts(customId, memberId));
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

const button = (match: Playing, label: Localized, control: Control, style?: Button['style']): Button => ({
  label: label[match.language],
  id: controlId(match, control),
  style,
});

/** Applies the member's current language and notation. Its pieces change only by its own button. */
export const withReader = <M>(match: M, { language, notation }: Reader) => ({ ...match, language, notation });

export const pickerOf = (match: Playing): Picker => ({
  sfen: sfenOf(match),
  previous: match.moves.at(-1)?.usi,
  language: match.language,
  notation: notationOf(match, match.language),
  pieces: match.pieces,
  suggestFrom: isChallenge(match) || match.testGame ? undefined : lineOf(match),
  idOf: (detail) => controlId(match, 'pick', detail),
});

/** Only the first help costs anything, so only that is warned about. */
const helpButton = (match: HostedMatch, label: Localized, help: 'hint' | 'council'): Button =>
  button(match, label, match.isAssisted ? help : `ask-${help}`);

/** The council's and the classic's buttons. The council is also offered as a second opinion on any hint. */
function reasoningButtons(match: HostedMatch): Button[] {
  const { terms, hint, notes } = match;
  const council = helpButton(match, TEXT.buttons.askCouncil, 'council');
  const explain = button(match, TEXT.buttons.explain, 'explain');
  return [
    ...(terms.opponent === 'council' || hint ? [{ ...council, disabled: notes?.hintVote !== undefined }] : []),
    ...(terms.opponent === 'classic' ? [{ ...explain, disabled: notes?.isExplained }] : []),
  ];
}

/** A test game offers no help, which would void it. */
function helpButtons(match: HostedMatch): Button[] {
  const takeBack = { ...button(match, TEXT.buttons.takeBack, 'take-back'), disabled: !hasMemberMoved(match) };
  return match.testGame ? [] : [helpButton(match, TEXT.buttons.hint, 'hint'), takeBack];
}

const challengeButtons = (match: Seat): Button[] => [
  hasBegun(match) ? button(match, TEXT.buttons.takeBack, 'take-back') : button(match, TEXT.challenge.abort, 'abort'),
];

function consentButtons(match: Seat): Button[] {
  const asked = askedSide(match);
  if (!asked) return [];
  const read = { ...match, language: match.readers[asked].language };
  const allow = button(read, TEXT.challenge.allow, 'allow', ButtonStyle.Primary);
  return [allow, button(read, TEXT.challenge.refuse, 'refuse')];
}

export const offersPieces = (match: Playing): boolean => match.offersPieces === true && !hasMoved(match);

const pieceSetRow = (match: Playing): Row =>
  buttonRow(
    PIECE_STYLES.map((pieces) => ({
      label: PIECE_SETS[pieces].name[match.language],
      id: controlId(match, 'choose-pieces', pieces),
      style: pieces === match.pieces ? ButtonStyle.Primary : ButtonStyle.Secondary,
    })),
  );

export const PAGE = 'page';

/** Anyone may press it, at any point of the match. */
const pageButton = (match: Playing): Button => ({
  label: TEXT.web.buttons.board[match.language],
  id: makeCustomId(PAGE, isChallenge(match) ? EITHER_PLAYER : match.memberId, match.id),
  style: ButtonStyle.Primary,
});

/** Under a board: the pieces that can move, and the buttons. */
export function turnRows(match: Playing, { links }: Pick<Services, 'links'>): Row[] {
  const extras = [
    ...(isChallenge(match) ? consentButtons(match) : reasoningButtons(match)),
    ...(links ? [pageButton(match)] : []),
  ];
  const declare = button(match, TEXT.buttons.declare, 'declare', ButtonStyle.Primary);
  return [
    ...pieceRows(pickerOf(match)),
    buttonRow([
      ...(canDeclare(positionOf(match)) ? [declare] : []),
      ...(isChallenge(match) ? challengeButtons(match) : helpButtons(match)),
      ...(offersPieces(match) ? [] : [button(match, OTHER_PIECES[match.pieces].label, 'pieces')]),
      button(match, TEXT.buttons.resign, 'ask-resign'),
    ]),
    ...(extras.length > 0 ? [buttonRow(extras)] : []),
    ...(offersPieces(match) ? [pieceSetRow(match)] : []),
  ];
}

export const helpRow = (match: Playing, help: 'hint' | 'council'): Row =>
  buttonRow([
    button(match, TEXT.moving.showHint, help, ButtonStyle.Primary),
    button(match, TEXT.buttons.keepPlaying, 'dismiss'),
  ]);

export const resignRow = (match: Playing): Row =>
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
