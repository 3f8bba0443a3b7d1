// Recognises the position of a match under way in what a member posts, so that the analysis cannot help a player.
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game } from '../../shogi/game.ts';
import { type Match, sfenOf } from '../match/match.ts';

/** Before this ply many games share their positions, so a match must not keep all of those from being rated. */
const OPENING_PLIES = 20;
/** A member may try out a move and its reply before asking. */
const TRIED_PLIES = 2;
/** A move changes at most two squares. */
const NEAR_SQUARES = 2 * TRIED_PLIES;

/** The 81 squares. The hands and the turn are left out, so that changing them does not hide a position. */
function squaresOf(sfen: string): string[] {
  const board = itemAt(sfen.split(' '), 0).replace(/\d/g, (empty) => '.'.repeat(Number(empty)));
  return board.match(/\+?[a-z.]/gi) ?? [];
}

const swapCase = (piece: string) => (piece === piece.toLowerCase() ? piece.toUpperCase() : piece.toLowerCase());

/** The same board with the colours swapped, with left and right swapped, and with both. */
function symmetriesOf(squares: string[]): string[][] {
  const mirrored = squares.map((_, index) => itemAt(squares, index + 8 - 2 * (index % 9)));
  return [squares, mirrored].flatMap((board) => [board, board.toReversed().map(swapCase)]);
}

function isNear(one: string[], other: string[]): boolean {
  let differences = 0;
  return one.every((piece, index) => piece === other[index] || ++differences <= NEAR_SQUARES);
}

/** Every request is compared with every match, and most matches have not changed since the last request. */
const boardsOfMatches = new WeakMap<Match, { squares: string[]; key: string }>();

function boardOf(match: Match) {
  const known = boardsOfMatches.get(match);
  if (known) return known;
  const squares = squaresOf(sfenOf(match));
  const board = { squares, key: squares.join('') };
  boardsOfMatches.set(match, board);
  return board;
}

/** Whether analysing this game or bare position would tell of the position on the board in one of the matches. */
export function showsMatch(game: Pick<Game, 'initialSfen' | 'moves'>, matches: readonly Match[]): boolean {
  if (matches.length === 0) return false;
  const boards = positionsOf(game).map(({ sfen }) => symmetriesOf(squaresOf(sfen)));
  const pliesFromEnd = new Map(
    boards.flatMap((each, plies) => each.map((board) => [board.join(''), game.moves.length - plies] as const)),
  );
  const last = itemAt(boards, game.moves.length);
  return matches.some((match) => {
    const { squares, key } = boardOf(match);
    const fromEnd = pliesFromEnd.get(key) ?? Infinity;
    if (match.moves.length < OPENING_PLIES) return fromEnd <= (match.moves.length > 0 ? TRIED_PLIES : 0);
    return fromEnd < Infinity || last.some((board) => isNear(board, squares));
  });
}
