import { PieceType, Square } from 'tsshogi';
import { MAX_PLIES, START_SFEN } from '../game.ts';
import { tooLong, unreadable } from '../refusals.ts';
import type { Verdict } from '../verdict.ts';
import type { WrittenMove } from '../written-move.ts';
import type { Entry } from './entry.ts';
import type { Line } from './lines.ts';

/** The position (none for an even game), then the main line and its ending. Variations follow another `~`. */
const USEN =
  /(?<![\w.-])(?:((?:\w{1,20}_){3,11}\w{1,20}\.[bw]\.[\w-]{1,40})~\d{1,4}|~0)\.(?=\w{3}|\.)([^\s.~&"'`]*)\.?([a-z]?)/;

/** Origins from 90 up are pieces in hand. */
const FIRST_DROP = 90;
const { GOLD, PAWN, LANCE, KNIGHT, SILVER, BISHOP, ROOK } = PieceType;
const DROPS = [GOLD, PAWN, LANCE, KNIGHT, SILVER, BISHOP, ROOK];

const VERDICTS: Partial<Record<string, Verdict>> = {
  r: { ending: 'resignation' },
  t: { ending: 'time' },
  j: { ending: 'impasse' },
  p: { ending: 'interrupted' },
  i: { ending: 'illegal-move' },
};

/** The game on a line that holds USEN, the compact form in ShogiHome's and Shogi Playground's links. */
export function usenEntries({ folded, line }: Line): Entry[] | undefined {
  const match = folded.includes('~') ? USEN.exec(folded) : null;
  if (!match) return undefined;
  const [text, position, codes = '', ending = ''] = match;
  if (codes.length > 3 * (MAX_PLIES + 1)) throw tooLong();
  const sfen = position ? `${position.replaceAll('_', '/').replaceAll('.', ' ').replaceAll('z', '+')} 1` : START_SFEN;
  const moves = (codes.match(/.{1,3}/g) ?? []).map((code, index): Entry => {
    const written = decodeMove(code);
    if (!written) throw unreadable({ text: code, line }, index + 1);
    return { kind: 'move', written, text: code, line };
  });
  const verdict = VERDICTS[ending];
  const closing: Entry[] = verdict ? [{ kind: 'verdict', verdict, text: ending, line }] : [];
  return [{ kind: 'setup', step: 'sfen', sfen, text, line }, ...moves, ...closing];
}

function decodeMove(code: string): WrittenMove | undefined {
  if (!/^[0-9a-z]{3}$/.test(code)) return undefined;
  const value = Number.parseInt(code, 36);
  const squareAt = (index: number) => new Square((index % 9) + 1, Math.floor(index / 9) + 1);
  const origin = Math.floor(value / 162);
  const move = { to: squareAt((value >> 1) % 81), promote: value % 2 === 1 };
  if (origin < 81) return { ...move, from: squareAt(origin) };
  const piece = DROPS[origin - FIRST_DROP];
  return piece && { ...move, from: 'hand', piece };
}
