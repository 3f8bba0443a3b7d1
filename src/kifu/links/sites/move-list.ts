import { exportCSA, Position, Record as ShogiRecord } from 'tsshogi';
import { START_SFEN } from '../../game.ts';
import { damagedLink } from '../refusals.ts';

// Sites' own move lists are written out as records, so that one reader replays and checks every game.

export function makeUsi(sfen: string | undefined, moves: string[]): string {
  return `position sfen ${sfen || START_SFEN} moves ${moves.join(' ')}`;
}

export function makeCsa(sfen: string | undefined, lines: string[]): string {
  const position = Position.newBySFEN(sfen || START_SFEN);
  if (!position) throw damagedLink();
  return `${exportCSA(new ShogiRecord(position))}${lines.join('\n')}\n`;
}
