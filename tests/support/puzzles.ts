import { checksAfter } from '../../src/club/puzzles/checks.ts';
import { stock } from '../../src/club/puzzles/stock.ts';
import { legalMoves, positionAfter } from '../../src/shogi/rules.ts';
import { localEngine } from '../../tools/support/local-engine.ts';
import { AOI, GUILD } from './club.ts';

/** The bishop is given up on 5b, and a silver mates on the side that the captor has left. */
export const MATE_IN_3 = '3sks3/9/4S4/9/9/8B/9/9/4K4 b S 1';
/** A bishop on 9e forks king and rook. */
export const FORK = 'lnsgkgsnl/9/p2pppppp/2p6/9/1r7/P1PPPPPPP/1SG4R1/LN2KGSNL b BPbp 1';

const builtIn = localEngine();
export const searcher = { ...builtIn, engine: { ...builtIn.engine, middle: { nodes: 5000 }, deep: { nodes: 15_000 } } };

export const solvingIn = (store, changes = {}) => ({
  ...{ store, searcher, memberId: AOI, name: 'aoi', guildId: GUILD, isInPlay: () => false },
  ...changes,
});

export const stockMate = (plies: number) => stock().find(({ reason }) => reason.plies === plies);

/** In a mate in one, any move that gives no check is wrong. */
export const quietMove = ({ sfen }) =>
  legalMoves(positionAfter({ initialSfen: sfen, moves: [] })).find((usi) => !checksAfter(sfen, []).includes(usi));
