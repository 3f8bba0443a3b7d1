// What a site is, and the helpers that sites share.

import { exportCSA, Position, Record as ShogiRecord } from 'tsshogi';
import type { z } from 'zod';
import type { Games } from '../../kifu/games.ts';
import { MAX_HEADER_LENGTH } from '../../kifu/headers.ts';
import { readRecord } from '../../kifu/read.ts';
import { otherVariant, refuseVariantNamed } from '../../kifu/refusals.ts';
import { localize, TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { withoutInvisibles } from '../../shared/text.ts';
import { type Game, START_SFEN } from '../../shogi/game.ts';
import { isUsiMove } from '../../shogi/rules.ts';
import { badResponse, type Downloader, linkRefusal } from '../downloader.ts';

/** A game that has to be downloaded. */
export interface Download {
  /** The same for every link to the same game. */
  key: string;
  /** The game or games, or another link to try. */
  load(web: Downloader): Promise<Games | URL>;
}

/** What a link stands for: the game that it holds, a download, or another link. */
export type Source = Game | Download | URL;

export interface Site {
  /** Each covers its subdomains. */
  domains: string[];
  /** Its app's own URL scheme, with the colon. */
  scheme?: string;
  /** It hosts any files, so a message's link to a shogi site is preferred to a link here. */
  isFileHost?: boolean;
  /** Makes no request. Throws a Refusal if the link can give no game, and gives null for an ordinary file. */
  open(url: URL): Source | null;
}

export const RECORD_EXTENSION = /\.(?:kifu?|ki2u?|csa|jkf|json|usi|sfen|usen|psn|txt|zip)\b/i;

export const damagedLink = () => linkRefusal('link-damaged', TEXT.links.damaged);

export const notAGame = (site: string) => new Refusal('link-not-a-game', TEXT.links.notAGame(site));

export const noMoves = () => linkRefusal('link-no-moves', TEXT.links.noMoves);

export const inProgress = () => new Refusal('game-in-progress', TEXT.links.inProgress);

/** A name that came beside a record, as one short line such as a record would hold. */
export const plainName = (text: string): string =>
  [...withoutInvisibles(text).replace(/\s+/g, ' ').trim()].slice(0, MAX_HEADER_LENGTH).join('');

/** Refuses a variant of shogi, by its usual name if it is a known one. */
export function refuseVariant(name: string): never {
  refuseVariantNamed(name);
  throw otherVariant(localize(() => name));
}

export function parseResponse<T>(body: Buffer, schema: z.ZodType<T>, host: string): T {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch (error) {
    throw badResponse(host, error);
  }
}

/** Reads a record that a site made. The member never saw it, so a refusal says whose it is and what else to try. */
export function readSiteRecord(record: Uint8Array | string, host: string): Game {
  try {
    const { warnings: _, ...game } = readRecord(record);
    return game;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw linkRefusal(error.code, TEXT.links.badRecord(host, error.text), error);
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

function positionOf(sfen: string | undefined): Position {
  const position = Position.newBySFEN(sfen || START_SFEN);
  if (!position) throw damagedLink();
  return position;
}

export function makeUsi(sfen: string | undefined, moves: string[]): string {
  // The reader ignores words around typed moves, but in a site's list they mean that the link is damaged.
  if (!moves.every((move) => isUsiMove(move) || move === 'resign' || move === '')) throw damagedLink();
  return `position sfen ${positionOf(sfen).sfen} moves ${moves.join(' ')}`;
}

export function makeCsa(sfen: string | undefined, lines: string[]): string {
  return `${exportCSA(new ShogiRecord(positionOf(sfen)))}${lines.join('\n')}\n`;
}

/** Reads a CSA file that grows during play. Its ending is looked for first, as a live file may stop in mid-line. */
export function readFinishedCsa(body: Buffer, host: string): Game {
  const text = body.toString('latin1');
  const hasBegun = /^(?:N[+-]|P[1I])/m.test(text);
  const hasEnded = /^(?:[-+T][\w.,+-]*,)?%[-+A-Z]|^'summary:/m.test(text);
  if (hasBegun && !hasEnded) throw inProgress();
  return readSiteRecord(body, host);
}
