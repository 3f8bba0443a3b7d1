import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ratingOf } from '../../../src/analysis/strength/scales.ts';
import { Board } from '../../../src/engine/board.ts';
import type { Person } from '../../../src/engine/policy.ts';
import { ENGINE_WASM, NETWORK_FILE } from '../../../src/engine/wasm.ts';
import { type Reading, readPosition } from '../../../src/play/opponents/natural.ts';
import { scorerFor } from '../../../src/play/opponents/selection.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { parseRank } from '../../../src/shogi/ranks.ts';
import { withProgress } from '../../support/command.ts';
import { localEngine, TICKET } from '../../support/local-engine.ts';
import { type AmateurGame, type Appearance, appearancesOf, type Group, paceOf } from '../games.ts';
import { CACHE, writeAtomically } from '../support.ts';

/** A position in which a person had to move, and what they played. */
export interface Decision {
  initialSfen: string;
  moves: string[];
  played: string;
  by: Appearance;
}

const GAMES_A_PLAYER = 4;
/** From each collection. */
export const FITTED_MOVES = 4000;

const digest = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');

/** Up to `count` of these players' moves, from all stages of the game, in an order that is random but fixed. */
export function decisionsOf(appearances: readonly Appearance[], count = Infinity): Decision[] {
  return appearances
    .flatMap((by) => by.game.moves.flatMap((played, ply) => (ply % 2 === by.first ? { by, played, ply } : [])))
    .map((place) => ({ ...place, key: digest(`${place.by.game.id} ${place.ply}`) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .slice(0, count)
    .map(({ by, played, ply }) => ({ initialSfen: START_SFEN, moves: by.game.moves.slice(0, ply), played, by }));
}

function personOf({ game, rank, rating }: Appearance): Person | undefined {
  const wars = parseRank(rank ?? '');
  const level = game.site === 'club24' ? rating : wars === undefined ? undefined : ratingOf(wars);
  return level === undefined ? undefined : { rating: level, pace: paceOf(game) };
}

/** Moves of players with a Club 24 rating, or a Shogi Wars rank that stands for one. */
export function ratedDecisions(games: readonly AmateurGame[], group: Group, count: number) {
  return decisionsOf(appearancesOf(games, group, GAMES_A_PLAYER).filter(personOf), count).flatMap((decision) => {
    const person = personOf(decision.by);
    return person ? { ...decision, person } : [];
  });
}

/** What the natural style's searches see in each. They take minutes, so they are kept until the engine changes. */
export async function readingsOf(decisions: readonly Decision[]): Promise<Reading[]> {
  const searcher = localEngine();
  const inputs = JSON.stringify([searcher.engine.quick, decisions.map(({ by, moves }) => [by.game.id, moves.length])]);
  const path = join(CACHE, `readings-${digest(readFileSync(ENGINE_WASM), readFileSync(NETWORK_FILE), inputs)}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));
  const board = new Board();
  const readings: Reading[] = [];
  await withProgress('Searching', decisions.length, async (step) => {
    for (const decision of decisions) {
      const scorer = scorerFor({ ...decision, seed: 0, book: false }, searcher, TICKET);
      readings.push(await readPosition(scorer, board.set(START_SFEN, decision.moves).legalMoves().length));
      step();
    }
  });
  writeAtomically(path, JSON.stringify(readings));
  return readings;
}
