// What the shipped estimator says of programs whose order of strength is known.
import { mean } from 'simple-statistics';
import type { Evidence } from '../../../src/analysis/game/report.ts';
import { estimateFrom } from '../../../src/analysis/strength/estimate.ts';
import { close } from '../../../src/play/opponents/close.ts';
import type { Opponent } from '../../../src/play/opponents/opponent.ts';
import { ranked } from '../../../src/play/opponents/ranked.ts';
import { rankName } from '../../../src/shogi/ranks.ts';
import type { Searcher } from '../../../src/usi/search.ts';
import { localEngine, TICKET } from '../../support/local-engine.ts';
import { quickReport } from '../../support/quick-report.ts';
import { engineAt, firstDayPlayer, randomMover, simulate } from '../../support/simulated.ts';
import { clusteredMean, formatInterval } from '../../support/statistics.ts';
import { row } from './trials.ts';

const MAX_PLIES = 140;

const PLAYERS: Record<string, Opponent> = {
  'Random moves': randomMover,
  'A first-day player': firstDayPlayer,
  ...Object.fromEntries([-14, -9, -4, -1, 2, 5].map((rank) => [`The ${rankName(rank).en} opponent`, ranked(rank)])),
  '1,000 nodes': engineAt(1000),
};

async function evidenceAgainst(
  searcher: Searcher,
  member: Opponent,
  bot: Opponent,
  games: number,
): Promise<Evidence[]> {
  const found: Evidence[] = [];
  for (let number = 0; number < games; number++) {
    const { game, side } = await simulate(searcher, { member, bot, number, maxPlies: MAX_PLIES, book: false });
    const { evidence } = (await quickReport(game, searcher, TICKET))[side];
    if (evidence) found.push(evidence);
  }
  return found;
}

const estimateOf = (games: readonly Evidence[]) => estimateFrom(games)?.wars.value ?? Number.NaN;

function describe(games: readonly Evidence[]): string[] {
  if (games.length === 0) return ['no estimate', ''];
  const reading = clusteredMean(games.map(({ rank }, index) => ({ cluster: String(index), value: rank })));
  return [
    formatInterval(reading, 1),
    `${mean(games.map((game) => estimateOf([game]))).toFixed(1)}, ${estimateOf(games).toFixed(1)}`,
  ];
}

export async function printSimulated({ games }: { games: number }): Promise<void> {
  const searcher = localEngine();
  row('Player', 'Reading against itself', 'Estimate: one game, all', 'Reading against the close opponent', 'Estimate');
  for (const [name, member] of Object.entries(PLAYERS)) {
    const ordinary = await evidenceAgainst(searcher, member, member, games);
    row(name, ...describe(ordinary), ...describe(await evidenceAgainst(searcher, member, close, games)));
  }
}
