import fc from 'fast-check';
import { InitialPositionSFEN, Position } from 'tsshogi';
import { type Game, opponentOf, START_SFEN } from '../../src/shogi/game.ts';
import { isCheckmate, legalMoves } from '../../src/shogi/rules.ts';

export const HANDICAP_SFENS: string[] = Object.entries(InitialPositionSFEN)
  .filter(([name]) => name.startsWith('HANDICAP'))
  .map(([, sfen]) => sfen);

/** Numbers in [0, 1), the same for the same seed. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * A legal game of `plies` moves that ends in resignation, or a shorter one that ends in mate. It favours captures, so
 * drops, promotions and like pieces that reach one square all come early. It avoids repetition.
 */
export function randomGame(seed: number, { plies = 80, initialSfen = START_SFEN } = {}): Game {
  const random = seededRandom(seed);
  const position = Position.newBySFEN(initialSfen);
  if (!position) throw new Error(`Not a position: ${initialSfen}`);
  const seen = new Set([position.sfen]);
  const moves: Game['moves'] = [];
  while (moves.length < plies) {
    const legal = legalMoves(position).flatMap((usi) => position.createMoveByUSI(usi) ?? []);
    const captures = legal.filter((move) => move.capturedPieceType);
    const pool = captures.length > 0 && random() < 0.4 ? captures : legal;
    const move = pool[Math.floor(random() * pool.length)];
    if (!move) break;
    position.doMove(move);
    if (seen.has(position.sfen) && legal.length > 4) {
      position.undoMove(move);
      continue;
    }
    seen.add(position.sfen);
    moves.push({ usi: move.usi, seconds: 1 + Math.floor(random() * 90) });
  }
  return {
    initialSfen,
    moves,
    black: { name: 'aoi' },
    white: { name: 'ren' },
    winner: opponentOf(position.color),
    ending: isCheckmate(position) ? 'mate' : 'resignation',
  };
}

/** Even and handicap games, for fast-check. */
export function arbitraryGame({ minPlies = 1, maxPlies = 120 } = {}): fc.Arbitrary<Game> {
  return fc
    .record({
      seed: fc.nat(),
      plies: fc.integer({ min: minPlies, max: maxPlies }),
      initialSfen: fc.oneof(fc.constant(START_SFEN), fc.constantFrom(...HANDICAP_SFENS)),
    })
    .map(({ seed, ...options }) => randomGame(seed, options));
}
