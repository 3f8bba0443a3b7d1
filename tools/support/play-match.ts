import { opponentOf, SIDES, type Side } from '../../src/shogi/game.ts';
import { type PlayedGame, type Player, playGame } from './play-game.ts';
import { eloOf, scoreOf } from './statistics.ts';

/** The two players of a match. One game at a time is played at a table, so its players need not be shared. */
export interface Table {
  first: Player;
  second: Player;
}

export interface MatchGame extends PlayedGame {
  /** Which opening it began with. */
  pair: number;
  firstSide: Side;
}

export interface MatchOptions {
  maxPlies?: number;
  /** Given all the games finished so far, after each. */
  onGame?: (games: readonly MatchGame[]) => void;
}

/** Plays each opening twice, with the colours swapped. */
export async function playMatch(
  tables: readonly Table[],
  openings: readonly (readonly string[])[],
  { maxPlies, onGame }: MatchOptions = {},
): Promise<MatchGame[]> {
  const fixtures = openings.flatMap((opening, pair) => SIDES.map((firstSide) => ({ opening, pair, firstSide })));
  const games: MatchGame[] = [];
  async function playAt({ first, second }: Table) {
    for (let fixture = fixtures.shift(); fixture; fixture = fixtures.shift()) {
      const { opening, pair, firstSide } = fixture;
      const players = firstSide === 'black' ? { black: first, white: second } : { black: second, white: first };
      games.push({ ...(await playGame(players, { opening, maxPlies })), pair, firstSide });
      onGame?.(games);
    }
  }
  await Promise.all(tables.map(playAt));
  return games;
}

/** From the first player's side. */
export function tally(games: readonly MatchGame[]) {
  const wins = games.filter(({ winner, firstSide }) => winner === firstSide).length;
  const draws = games.filter(({ winner }) => winner === null).length;
  return { wins, draws, losses: games.length - wins - draws };
}

/** A finished match, from the first player's side. */
export function summarise(games: readonly MatchGame[]) {
  const pairScores = [...new Set(games.map(({ pair }) => pair))].map((pair) => {
    const { wins, draws } = tally(games.filter((game) => game.pair === pair));
    return (wins + draws / 2) / 2;
  });
  const score = scoreOf(pairScores);

  const endings = new Map<PlayedGame['ending'], number>();
  for (const { ending } of games) endings.set(ending, (endings.get(ending) ?? 0) + 1);

  function meanMilliseconds(sideOf: (game: MatchGame) => Side): number {
    const clocks = games.map((game) => game.thinking[sideOf(game)]);
    const total = (key: 'turns' | 'milliseconds') => clocks.reduce((sum, clock) => sum + clock[key], 0);
    return total('milliseconds') / Math.max(1, total('turns'));
  }
  const millisecondsAMove = {
    first: meanMilliseconds(({ firstSide }) => firstSide),
    second: meanMilliseconds(({ firstSide }) => opponentOf(firstSide)),
  };
  return { ...tally(games), score, elo: eloOf(score), endings, millisecondsAMove };
}
