// Engine games in the form that Floodgate publishes.
import { formatCSAMove } from 'tsshogi';
import { MATE_CP } from '../../src/analysis/floodgate/rates.ts';
import { evaluationOf } from '../../src/analysis/game/evaluation.ts';
import { SIDES, type Side, START_SFEN, sideToMove } from '../../src/shogi/game.ts';
import { playUsi, positionAfter } from '../../src/shogi/rules.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { TICKET } from './local-engine.ts';
import { type PlayedGame, type Player, playGame } from './play-game.ts';

export interface Entrant {
  name: string;
  nodes: number;
}

const CLOSING: Partial<Record<PlayedGame['ending'], string>> = {
  resignation: '%TORYO',
  mate: '%TSUMI',
  declaration: '%KACHI',
  repetition: '%SENNICHITE',
  'perpetual-check': '%SENNICHITE',
  'move-limit': '%MAX_MOVES',
};

function csaLine(before: readonly string[], line: readonly string[]): string[] {
  const position = positionAfter({ initialSfen: START_SFEN, moves: before });
  return line.map((usi) => {
    const move = playUsi(position, usi);
    if (!move) throw new Error(`The engine's line has the illegal move ${usi}`);
    return formatCSAMove(move);
  });
}

/** Plays to the very end, as on Floodgate, and returns CSA with each searched move's evaluation and line. */
export async function playAnnotated(
  searcher: Searcher,
  entrants: Record<Side, Entrant>,
  opening: readonly string[],
): Promise<string> {
  const comments = new Map<number, string>();
  const player: Player = async (game) => {
    const side = sideToMove(game.initialSfen, game.moves.length);
    const result = await searcher.search({ ...game, limit: { nodes: entrants[side].nodes } }, TICKET);
    const { score, line } = evaluationOf(result);
    const cp = score.kind === 'cp' ? score.cp : score.plies > 0 ? MATE_CP : -MATE_CP;
    const expected = csaLine(game.moves, line).slice(1);
    comments.set(game.moves.length, ["'**", side === 'black' ? cp : -cp, ...expected].join(' '));
    return { move: result.bestMove };
  };
  const { moves, ending } = await playGame({ black: player, white: player }, { opening });
  const closing = CLOSING[ending];
  if (!closing) throw new Error(`A game ended by ${ending}`);
  const body = csaLine([], moves).flatMap((move, index) => [move, comments.get(index) ?? []].flat());
  return ['V2.2', `N+${entrants.black.name}`, `N-${entrants.white.name}`, 'PI', '+', ...body, closing, ''].join('\n');
}

/** The record with these ratings in place of any that it had. */
export function withRatings(csa: string, players: Record<Side, { name: string; rating: number }>): string {
  const lines = SIDES.map((side) => `'${side}_rate:${players[side].name}:${players[side].rating.toFixed(1)}\n`);
  return csa.replace(/^'(?:black|white)_rate:.*\n/gm, '').replace(/^PI\n/m, `${lines.join('')}$&`);
}
