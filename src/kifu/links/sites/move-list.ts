import { exportCSA, Position, Record as ShogiRecord } from 'tsshogi';
import { START_SFEN } from '../../game.ts';
import { damagedLink } from '../refusals.ts';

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
