import { readFileSync } from 'node:fs';
import { readRecord } from '../../src/kifu/read.ts';
import { START_SFEN } from '../../src/shogi/game.ts';

export const ENGLISH = { language: 'en', notation: 'western', pieces: 'letters', viewpoint: 'black' };
export const JAPANESE = { language: 'ja', notation: 'japanese', pieces: 'kanji', viewpoint: 'black' };

export const gameOf = (usis, rest = {}) => ({
  initialSfen: START_SFEN,
  moves: usis.map((usi) => ({ usi })),
  black: { name: null },
  white: { name: null },
  winner: null,
  ending: null,
  ...rest,
});

export const sideOf = (rest = {}) => ({
  name: null,
  meanLoss: null,
  positions: 0,
  moves: 0,
  meanWinRateLoss: null,
  matchRate: null,
  counts: { inaccuracy: 0, mistake: 0, blunder: 0 },
  evidence: null,
  unrated: 'short',
  estimate: null,
  ...rest,
});

/** Black gives the bishop away at move 3, and White fails to take it. */
export function exampleReport(game = {}) {
  const moves = [
    { ply: 1, side: 'black', usi: '7g7f', best: '7g7f', label: null, loss: 0 },
    { ply: 2, side: 'white', usi: '3c3d', best: '3c3d', label: null, loss: 0 },
    {
      ...{ ply: 3, side: 'black', usi: '8h3c+', best: '2g2f', label: 'blunder', loss: 42 },
      explanation: {
        reason: { kind: 'loses-piece', piece: 'bishop' },
        betterLine: ['2g2f', '8c8d'],
        refutation: ['2b3c', '2g2f'],
      },
    },
    {
      ...{ ply: 4, side: 'white', usi: '8b4b', best: '2b3c', label: 'blunder', loss: 80 },
      explanation: { reason: { kind: 'missed-capture', piece: 'horse' }, betterLine: ['2b3c'], refutation: [] },
    },
  ];
  const usis = moves.map(({ usi }) => usi);
  const side = sideOf({ moves: 2, matchRate: 0.5, counts: { inaccuracy: 0, mistake: 0, blunder: 1 } });
  return {
    game: gameOf(usis, { winner: 'black', ending: 'time', ...game }),
    engine: 'Example',
    winRates: [52, 52, 52, 10, 90],
    moves,
    black: { ...side, meanWinRateLoss: 21 },
    white: { ...side, meanWinRateLoss: 40 },
  };
}

/**
 * The sample's first 40 moves, which Black resigns. Black's win rate starts at 50, and `rates` sets it from a ply on.
 * `changes` gives a move a `best` or a `reason`.
 */
export function reportWith(rates, changes = {}, details = {}) {
  const opening = readRecord(readFileSync('samples/fourth-file-rook.kif')).moves.slice(0, 40);
  const game = gameOf([], { moves: opening, winner: 'white', ending: 'resignation', ...details });
  const winRates = [50];
  const moves = game.moves.map(({ usi }, index) => {
    const [ply, side] = [index + 1, index % 2 ? 'white' : 'black'];
    winRates.push(rates[ply] ?? winRates[index]);
    const loss = Math.max(0, (index % 2 ? 1 : -1) * (winRates[ply] - winRates[index]));
    const label = loss >= 20 ? 'blunder' : loss >= 10 ? 'mistake' : loss >= 5 ? 'inaccuracy' : null;
    const { best = usi, reason = null } = changes[ply] ?? {};
    const explanation = label || reason ? { reason, betterLine: [best], refutation: [] } : undefined;
    return { ply, side, usi, best, label, loss, explanation };
  });
  return { game, engine: 'Example', winRates, moves, black: sideOf(), white: sideOf() };
}
