import { START_SFEN } from '../../src/shogi/game.ts';

export const cp = (value) => ({ kind: 'cp', cp: value });
export const mate = (plies) => ({ kind: 'mate', plies });
export const words = (text) => text.split(' ').filter(Boolean);

export const gameOf = (moves, extra = {}) => ({
  initialSfen: START_SFEN,
  moves: words(moves).map((usi) => ({ usi })),
  black: { name: 'Sente' },
  white: { name: 'Gote' },
  winner: null,
  ending: null,
  ...extra,
});
