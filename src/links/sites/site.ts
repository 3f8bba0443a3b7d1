import { exportCSA, Position, Record as ShogiRecord } from 'tsshogi';
import type { z } from 'zod';
import { MAX_HEADER_LENGTH } from '../../kifu/headers.ts';
import { readRecord } from '../../kifu/read.ts';
import { otherVariant, refuseVariantNamed } from '../../kifu/refusals.ts';
import { localize, TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { withoutInvisibles } from '../../shared/text.ts';
import { type Game, START_SFEN } from '../../shogi/game.ts';
import type { Downloader } from '../downloader.ts';
import { askForRecord, damagedLink, inProgress, strangeAnswer } from '../refusals.ts';

/** A game that has to be downloaded. */
export interface Download {
  /** The same for every link to the same game. */
  key: string;
  /** The game, or another link to try. */
  load(web: Downloader): Promise<Game | URL>;
}

/** What a link stands for: the game that it holds, a download, or another link. */
export type Source = Game | Download | URL;

export interface Site {
  /** Each covers its subdomains. */
  domains: string[];
  /** Makes no request. Throws a Refusal if the link can give no game, and gives null for an ordinary file. */
  open(url: URL): Source | null;
}

export const RECORD_EXTENSION = /\.(?:kifu?|ki2u?|csa|jkf|json|usi|sfen|usen|txt)\b/i;

/** A name that came beside a record, as one short line such as a record would hold. */
export const plainName = (text: string): string =>
  [...withoutInvisibles(text).replace(/\s+/g, ' ').trim()].slice(0, MAX_HEADER_LENGTH).join('');

/** Refuses another game by its usual name, or failing that by the site's. */
export function refuseVariant(name: string): never {
  refuseVariantNamed(name);
  throw otherVariant(localize(() => name));
}

export function parseAnswer<T>(body: Buffer, schema: z.ZodType<T>, host: string): T {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch (error) {
    throw strangeAnswer(host, error);
  }
}

/** Reads a record that a site made. The member never saw it, so a refusal says whose it is and what else to try. */
export function readSiteRecord(record: Uint8Array | string, host: string): Game {
  try {
    return readRecord(record);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = TEXT.links.badRecord(host, error.text);
    throw askForRecord(error.code, reason, error);
  }
}

/** Undoes percent escapes and leaves + alone: in a game's link it is a promotion, a side or part of an id. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw damagedLink();
  }
}

function rawParameter(url: URL, name: string): string {
  const pair = url.search.split(/[?&]/).find((part) => part.startsWith(`${name}=`));
  return pair?.slice(name.length + 1) ?? '';
}

/** A parameter that never holds a space, or '' if it is missing. */
export const parameter = (url: URL, name: string): string => unescaped(rawParameter(url, name));

/** A parameter that holds spaces. Sites write them as %20 or as +, never both, which tells what a + means. */
export function spacedParameter(url: URL, name: string): string {
  const raw = rawParameter(url, name);
  return unescaped(raw.includes('%20') ? raw : raw.replaceAll('+', ' ')).trim();
}

// Sites' own move lists are written out as records, so that one reader replays and checks every game.

const USI_MOVE = /^(?:[1-9][a-i][1-9][a-i]\+?|[PLNSGBR]\*[1-9][a-i]|resign|)$/;

function positionOf(sfen: string | undefined): Position {
  const position = Position.newBySFEN(sfen || START_SFEN);
  if (!position) throw damagedLink();
  return position;
}

export function makeUsi(sfen: string | undefined, moves: string[]): string {
  // The reader passes over words around typed moves. In a site's list they can only be damage.
  if (!moves.every((move) => USI_MOVE.test(move))) throw damagedLink();
  return `position sfen ${positionOf(sfen).sfen} moves ${moves.join(' ')}`;
}

export function makeCsa(sfen: string | undefined, lines: string[]): string {
  return `${exportCSA(new ShogiRecord(positionOf(sfen)))}${lines.join('\n')}\n`;
}

/** Reads a CSA file that grows during play. It is judged before it is read, as it may stop in the middle of a line. */
export function readFinishedCsa(body: Buffer, host: string): Game {
  const text = body.toString('latin1');
  const hasBegun = /^(?:N[+-]|P[1I])/m.test(text);
  const hasEnded = /^(?:[-+T][\w.,+-]*,)?%[-+A-Z]|^'summary:/m.test(text);
  if (hasBegun && !hasEnded) throw inProgress();
  return readSiteRecord(body, host);
}
