import { parsePlayer } from '../../kifu/headers.ts';
import { readRecord } from '../../kifu/read.ts';
import type { Game } from '../../shogi/game.ts';
import { isWebLink } from '../http.ts';
import { damagedLink, noMoves } from '../refusals.ts';
import { makeUsi, parameter, plainName, RECORD_EXTENSION, type Site, spacedParameter } from './site.ts';

// Viewers whose links hold the whole game, or the link of its file. None of them is ever asked for anything.

export const PIYO_APP_SCHEME = 'piyoshogi:';

function readWithNames(record: string, url: URL, blackParameter: string, whiteParameter: string): Game {
  if (record === '') throw noMoves();
  const game = readRecord(record);
  const playerIn = (name: string) => parsePlayer(plainName(url.searchParams.get(name) ?? ''));
  return { ...game, black: playerIn(blackParameter), white: playerIn(whiteParameter) };
}

function fileIn(url: URL, name: string): URL | undefined {
  const link = parameter(url, name);
  if (link === '') return undefined;
  const file = URL.parse(link);
  if (!file || !isWebLink(file)) throw damagedLink();
  return file;
}

function readKento(url: URL): Game {
  // A branch is somebody's what-if, unless it is all that the link holds.
  const moves = parameter(url, 'moves') || parameter(url, 'branch');
  if (moves === '') throw noMoves();
  return readRecord(makeUsi(spacedParameter(url, 'initpos'), moves.split('.')));
}

export const kento: Site = {
  domains: ['kento-shogi.com'],
  open: (url) => fileIn(url, 'kifu') ?? readKento(url),
};

export const shogiHome: Site = {
  domains: ['sunfish-shogi.github.io'],
  open: (url) =>
    RECORD_EXTENSION.test(url.pathname) ? null : readWithNames(parameter(url, 'usen'), url, 'bname', 'wname'),
};

export const playground: Site = {
  domains: ['play.mogproject.com'],
  open: (url) => readWithNames(parameter(url, 'u'), url, 'bn', 'wn'),
};

export const piyo: Site = {
  domains: ['studiok-i.net'],
  open(url) {
    if (RECORD_EXTENSION.test(url.pathname)) return null;
    return fileIn(url, 'url') ?? readWithNames(spacedParameter(url, 'sfen'), url, 'sente_name', 'gote_name');
  },
};
