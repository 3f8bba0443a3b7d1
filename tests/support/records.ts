import { readRecord } from '../../src/kifu/read.ts';
import { Refusal } from '../../src/shared/refusal.ts';

/** A bishop exchange with a promotion, a recapture, a drop and a choice of golds. Black is to move after it. */
export const MOVES = ['7g7f', '3c3d', '8h2b+', '3a2b', 'B*4e', '6a5b'];

export const KIF_MOVES = `手数----指手---------消費時間--
   1 ７六歩(77)   ( 0:03/00:00:03)
   2 ３四歩(33)   ( 0:05/00:00:05)
   3 ２二角成(88) ( 0:10/00:00:13)
   4 同　銀(31)   ( 0:01/00:00:06)
   5 ４五角打     ( 1:02/00:01:15)
   6 ５二金(61)   ( 0:20/00:00:26)
`;
export const KIF = `先手：葵\n後手：ren\n手合割：平手\n${KIF_MOVES}   7 投了\nまで6手で後手の勝ち\n`;

export const CSA_MOVES = '+7776FU\nT3\n-3334FU\nT5\n+8822UM\nT10\n-3122GI\nT1\n+0045KA\nT62\n-6152KI\nT20\n';
export const CSA = `V2.2\nN+葵\nN-ren\nPI\n+\n${CSA_MOVES}%TORYO\n`;

export const KI2_MOVES = '▲７六歩    △３四歩    ▲２二角成  △同　銀\n▲４五角    △５二金右\n';
export const KI2 = `先手：葵\n後手：ren\n${KI2_MOVES}まで6手で後手の勝ち\n`;

export const usisOf = (game) => game.moves.map(({ usi }) => usi);

export function refusalOf(input): Refusal {
  try {
    readRecord(input);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error('The record was read');
}
