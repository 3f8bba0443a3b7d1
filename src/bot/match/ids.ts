// The custom_ids of a match's buttons and menus. Posted messages keep theirs, so each layout may only grow at its end.
import { z } from 'zod';
import { TEXT } from '../../language.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { type AskedTerms, rematchTerms } from '../../play/terms.ts';
import { Refusal } from '../../refusal.ts';
import { PIECE_STYLES, type PieceStyle } from '../../report/view.ts';
import { makeCustomId, parseCustomId } from '../command.ts';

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
export type Control = (typeof CONTROLS)[number];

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
