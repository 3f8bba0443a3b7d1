// Viewers whose links hold the whole game, or the link of its file. No request is ever made to them.

import { parsePlayer } from '../../kifu/headers.ts';
import { readRecord } from '../../kifu/read.ts';
import { TEXT } from '../../locales/index.ts';
import type { Game } from '../../shogi/game.ts';
import { linkRefusal } from '../downloader.ts';
import { isWebLink } from '../http.ts';
import {
  damagedLink,
  makeCsa,
  makeUsi,
  noMoves,
  parameter,
  plainName,
  RECORD_EXTENSION,
  type Site,
  spacedParameter,
} from './site.ts';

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
  // A branch is a variation, and is ignored unless it is all that the link holds.
  const moves = parameter(url, 'moves') || parameter(url, 'branch');
  if (moves === '') throw noMoves();
  return readRecord(makeUsi(spacedParameter(url, 'initpos'), moves.split('.')));
}

function readShogidb2(url: URL): Game {
  // Unlike a game's page, a board's link holds its moves.
  if (!/^\/board\b/.test(url.pathname)) throw linkRefusal('link-not-fetched', TEXT.sites.shogidb2);
  const moves = parameter(url, 'moves');
  if (moves === '') throw noMoves();
  return readRecord(makeCsa(spacedParameter(url, 'sfen'), moves.split(/(?=[+-])/)));
}

const isFile = (url: URL): boolean => RECORD_EXTENSION.test(url.pathname);

export const VIEWERS: Site[] = [
  { domains: ['kento-shogi.com'], open: (url) => fileIn(url, 'kifu') ?? readKento(url) },
  { domains: ['shogidb2.com'], open: readShogidb2 },
  { domains: ['play.mogproject.com'], open: (url) => readWithNames(parameter(url, 'u'), url, 'bn', 'wn') },
  {
    // ShogiHome
    domains: ['sunfish-shogi.github.io'],
    open: (url) => (isFile(url) ? null : readWithNames(parameter(url, 'usen'), url, 'bname', 'wname')),
  },
  {
    // Piyo Shogi
    domains: ['studiok-i.net'],
    scheme: 'piyoshogi:',
    open(url) {
      if (isFile(url)) return null;
      return fileIn(url, 'url') ?? readWithNames(spacedParameter(url, 'sfen'), url, 'sente_name', 'gote_name');
    },
  },
];
