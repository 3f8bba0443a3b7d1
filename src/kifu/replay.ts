import { type ImmutablePosition, Position } from 'tsshogi';
import { localize, TEXT } from '../language.ts';
import type { Game, GameMove, Side } from './game.ts';
import { formatMove, type Notation } from './notation.ts';
import { ambiguousMove, badPosition, illegalMove, type Source, unreadable } from './refusals.ts';
import { type ResolvedMove, resolveMove } from './typed-move.ts';
import { parseWrittenMove, type WrittenMove } from './written-move.ts';

/** A move of a record, not yet known to be legal. */
export interface RecordedMove extends Source, Omit<GameMove, 'usi'> {
  written: WrittenMove;
}

export interface Replay {
  moves: GameMove[];
  /** One more than there are moves. */
  positions: ImmutablePosition[];
  /** Who ended the game with an illegal move, which is left out of `moves`. */
  offender?: Side;
}

type Line = Pick<Game, 'initialSfen' | 'moves'>;

/** The position before each move, then the final one. Refuses an illegal move. */
export function positionsOf(game: Line): ImmutablePosition[] {
  const start = Position.newBySFEN(game.initialSfen);
  if (!start) throw badPosition(TEXT.record.badSfen);
  const recorded = game.moves.map(({ usi }, index) => {
    const written = parseWrittenMove(usi);
    if (!written) throw unreadable({ text: usi }, index + 1);
    return { text: usi, written };
  });
  return replay(start, recorded).positions;
}

/** The final position. Its move number counts from 1 at the start of the record. */
export function finalSfen(game: Line): string {
  return (
    positionsOf(game)
      .at(-1)
      ?.getSFEN(game.moves.length + 1) ?? game.initialSfen
  );
}

/**
 * Plays every move, and refuses the first that is illegal or unclear. An illegal last move is forgiven only when
 * `lostByFoul` says that the record agrees: otherwise it is more likely a slip of the pen than of the player.
 */
export function replay(
  start: ImmutablePosition,
  recorded: readonly RecordedMove[],
  lostByFoul: (offender: Side) => boolean = () => false,
): Replay {
  const moves: GameMove[] = [];
  const positions = [start];
  let position = start;
  for (const [index, move] of recorded.entries()) {
    const resolved = unpromotedUnlessWritten(resolveMove(position, move.written, moves.at(-1)?.usi));
    if (resolved.kind === 'ambiguous') {
      const written = (notation: Notation) => resolved.choices.map((usi) => formatMove(position, usi, notation));
      throw ambiguousMove(
        move,
        index + 1,
        localize((language) => written(TEXT.language.notation[language])),
      );
    }
    if (resolved.kind === 'illegal') {
      const offender = move.written.side ?? position.color;
      const isLast = index === recorded.length - 1;
      const isPunished = index === recorded.length - 2 && takesKing(position, move, recorded[index + 1]);
      if ((isLast && lostByFoul(offender)) || (isPunished && resolved.reason === 'king-in-check')) {
        return { moves, positions, offender };
      }
      throw illegalMove(move, index + 1, resolved.explanation, isLast);
    }
    const { seconds, comment } = move;
    moves.push({ usi: resolved.usi, ...(seconds !== undefined && { seconds }), ...(comment && { comment }) });
    position = after(position, resolved.usi);
    positions.push(position);
  }
  return { moves, positions };
}

/** Many programs never write 不成, so in a record silence means no promotion. */
function unpromotedUnlessWritten(resolved: ResolvedMove): ResolvedMove {
  if (resolved.kind !== 'ambiguous') return resolved;
  const { choices } = resolved;
  const [usi, ...others] = choices.filter((choice) => !(choice.endsWith('+') && choices.includes(choice.slice(0, -1))));
  if (!usi) return resolved;
  return others.length === 0 ? { kind: 'move', usi } : { kind: 'ambiguous', choices: [usi, ...others] };
}

/** Some programs let a check be ignored, and end the game when the king is taken. */
function takesKing(position: ImmutablePosition, move: RecordedMove, reply: RecordedMove | undefined): boolean {
  const king = position.board.findKing(position.color);
  const { from, to, piece } = move.written;
  const kingMoved = piece === 'king' || (typeof from === 'object' && from.equals(king));
  const square = kingMoved ? to : king;
  const target = reply?.written.to;
  if (target === 'same') return kingMoved;
  return typeof square === 'object' && square.equals(target);
}

function after(position: ImmutablePosition, usi: string): ImmutablePosition {
  const next = position.clone();
  const move = next.createMoveByUSI(usi);
  if (move) next.doMove(move, { ignoreValidation: true });
  return next;
}
