import { onTestFinished } from 'vitest';
import { GameLoader } from '../../src/links/loader.ts';
import { refusalOf, startSites } from './sites.ts';

// One short game, with a promotion and a drop, as each site writes it. White resigns.

export const MOVES = ['7g7f', '3c3d', '8h2b+', '3a2b', 'B*4e'];
export const CSA_MOVES = ['+7776FU', '-3334FU', '+8822UM', '-3122GI', '+0045KA'];
export const LANCE_HANDICAP = 'lnsgkgsn1/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w - 1';

export const kif = (headers = '先手：aoi\n後手：ren', ending = '   6 投了') => `${headers}
手合割：平手
手数----指手---------消費時間--
   1 ７六歩(77)   (00:01/00:00:01)
   2 ３四歩(33)   (00:02/00:00:02)
   3 ２二角成(88)   (00:03/00:00:04)
   4 同　銀(31)   (00:04/00:00:06)
   5 ４五角打   (00:05/00:00:09)
${ending}
`;

export const csa = (headers = 'V2\nN+aoi\nN-ren', ending = '%TORYO') =>
  `${headers}\nPI\n+\n${CSA_MOVES.join('\n')}\n${ending}\n`;

export const usiOf = (game) => game.moves.map((move) => move.usi);

/** A loader whose every request goes to the stand-in sites. */
export async function setUp(options = {}) {
  const sites = await startSites();
  const loader = new GameLoader({ ...sites.options, requestMs: 60_000, linkMs: 60_000, ...options });
  onTestFinished(() => loader.close());
  return { ...sites, loader, refuse: (text) => refusalOf(loader.fromText(text)) };
}
