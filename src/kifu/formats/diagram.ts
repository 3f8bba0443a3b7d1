import { Color, handPieceTypes, Piece, stringToNumber } from 'tsshogi';
import { unreadable } from '../refusals.ts';
import type { SetupStep } from '../start-position.ts';
import { pieceNamed } from '../written-move.ts';
import type { Line } from './lines.ts';

const FURNITURE = /^(?:\+-{5,}\+|(?:\d{1,2} +){2,11}1|盤面(?:反転|回転)|手数 ?=.*)$/;
const ROW = /^\|([^|]{3,120})(?:\| ?[一二三四五六七八九十\d]{0,2})?$/;
const HAND = /^[▲△☗☖]?([先後上下])手の?持ち?駒 ?:(.*)/;
const MAX_HAND_LENGTH = 80;
const TURN = /^(?:手番 ?: ?([先後上下])手番?|([先後上下])手番)$/;

const colorOf = (initial = '') => (/[先下]/.test(initial) ? Color.BLACK : Color.WHITE);

/** What a line of a KIF board diagram says, or `undefined` if it is not one. */
export function diagramSteps(line: Line): SetupStep[] | undefined {
  const { folded } = line;
  if (FURNITURE.test(folded)) return [];
  const row = ROW.exec(folded)?.[1];
  if (row && !/\d/.test(row)) return [{ step: 'row', cells: (row.match(/[vV^]? ?成?[^ ]/g) ?? []).map(cellOf) }];
  const hand = HAND.exec(folded);
  if (hand) return handSteps(colorOf(hand[1]), hand[2] ?? '', line);
  const turn = TURN.exec(folded);
  return turn ? [{ step: 'turn', color: colorOf(turn[1] ?? turn[2]) }] : undefined;
}

function cellOf(cell: string): Piece | null | undefined {
  const name = cell.replace(/^[vV^]? ?/, '');
  if (/^[・.*□]$/.test(name)) return null;
  const type = pieceNamed(name);
  return type && new Piece(/^v/i.test(cell) ? Color.WHITE : Color.BLACK, type);
}

function handSteps(color: Color, written: string, line: Line): SetupStep[] {
  const text = written.replace(/[ ,、・]|なし|無し|ナシ|枚/g, '');
  if (text.length > MAX_HAND_LENGTH) throw unreadable(line);
  if (/^残り?駒?(?:全部|全て|すべて)?$/.test(text)) return [{ step: 'rest-in-hand', color }];
  return [...text.matchAll(/(.)(\d{1,2}|十?[一二三四五六七八九]?)/g)].map(([, name = '', numeral]) => {
    const type = handPieceTypes.find((candidate) => candidate === pieceNamed(name));
    const count = numeral ? stringToNumber(numeral) || Number(numeral) : 1;
    if (!type || Number.isNaN(count)) throw unreadable(line);
    return { step: 'hand', color, type, count };
  });
}
