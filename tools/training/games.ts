import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Pace } from '../../src/engine/policy.ts';

export interface DataSide {
  player: string;
  /** Shogi Wars: `3d`, `2k`. */
  rank?: string;
  rating?: number;
}

/** A line of a data set. Moves are USI, from the even position. */
export interface DataGame {
  id: string;
  moves: string[];
}

export interface AmateurGame extends DataGame {
  set: string;
  site: string;
  timeControl: string;
  black: DataSide;
  white: DataSide;
  seconds?: number[];
}

function readGames<Game extends DataGame>(path: string): Game[] {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .map((game) => ({ ...game, moves: game.moves.split(' ').filter(Boolean) }));
}

export function professionalGames(folder: string): DataGame[] {
  return readGames(join(folder, 'professional.jsonl'));
}

export const CLUB_SET = 'club24-engine';

/** People against an engine far stronger than they are. That side's `player` is `engine`. */
export function clubGames(folder: string): AmateurGame[] {
  return readGames(join(folder, 'club24.jsonl'));
}

/** One amateur game in sixteen is kept from the search's trainers, for judging its verdicts. */
export function isForVerdicts({ id }: DataGame): boolean {
  return createHash('sha256').update(`verdicts ${id}`).digest().readUInt32BE() % 16 === 0;
}

/** Without the referee's games, which are kept for judging the engine. */
export function amateurGames(folder: string): AmateurGame[] {
  const referee = join(folder, 'referee.jsonl');
  const heldOut = new Set(existsSync(referee) ? readGames(referee).map(({ id }) => id) : []);
  return readGames<AmateurGame>(join(folder, 'amateur.jsonl')).filter(({ id }) => !heldOut.has(id));
}

/**
 * People fall into three groups that share no player. The policy network learns only from `policy` players, so what it
 * says of the others is a fair feature. Later models are fitted on `fitting` players and judged on `test` ones.
 */
export type Group = 'policy' | 'fitting' | 'test';

/** Of a hundred Club 24 players. Other sites have few players with a rank, so the policy gets only those with none. */
const CLUB_SHARES = { test: 12, fitting: 18 };

export function groupPlayers(games: readonly AmateurGame[]): (player: string) => Group | undefined {
  const groups = new Map<string, Group>();
  for (const { black, white, set } of games) {
    for (const { player, rank, rating } of [black, white].filter(({ player }) => player !== 'engine')) {
      const lot = createHash('sha256').update(player).digest().readUInt32BE();
      if ((rank ?? rating) === undefined) groups.set(player, groups.get(player) ?? 'policy');
      else if (set !== CLUB_SET) groups.set(player, lot % 4 === 0 ? 'test' : 'fitting');
      else if (lot % 100 < CLUB_SHARES.test) groups.set(player, 'test');
      else groups.set(player, lot % 100 < CLUB_SHARES.test + CLUB_SHARES.fitting ? 'fitting' : 'policy');
    }
  }
  return (player) => groups.get(player);
}

export function paceOf({ timeControl }: AmateurGame): Pace {
  if (timeControl.endsWith('+60s')) return 'slow';
  return /30s|byoyomi/.test(timeControl) ? 'quick' : 'blitz';
}

/** One player's part in one game: the moves at `first`, `first` + 2 and so on. */
export interface Appearance extends DataSide {
  game: AmateurGame;
  first: 0 | 1;
}

/** A few players are in hundreds of games, so each is kept to `most`. Ids are random, so the first are a fair sample. */
export function appearancesOf(games: readonly AmateurGame[], group: Group, most = Infinity): Appearance[] {
  const groupOf = groupPlayers(games);
  const counts = new Map<string, number>();
  return games
    .flatMap((game): Appearance[] => [
      { ...game.black, game, first: 0 },
      { ...game.white, game, first: 1 },
    ])
    .filter(({ player }) => {
      counts.set(player, (counts.get(player) ?? 0) + 1);
      return groupOf(player) === group && (counts.get(player) ?? 0) <= most;
    });
}
