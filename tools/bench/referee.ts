// Sets an engine's blunder calls, and their cost, against a stronger engine's. docs/research/analysis.md describes the method.
import { Command } from 'commander';
import { quantile } from 'simple-statistics';
import { z } from 'zod';
import { analyseGame } from '../../src/analysis/game/analyse.ts';
import type { Report } from '../../src/analysis/game/report.ts';
import { EnginePool, type PoolOptions } from '../../src/usi/pool.ts';
import { type EngineProfile, loadProfile } from '../../src/usi/profile.ts';
import { agreement, type Count, confirmation } from '../support/agreement.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { measureCpu } from '../support/cpu.ts';
import { quickReport } from '../support/quick-report.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';
import { formatInterval, type Interval, resample, shareOf } from '../support/statistics.ts';

const REFEREE_RECORD = GAME_RECORD.extend({ cp: z.array(z.number()) }).refine(
  ({ moves, cp }) => cp.length === moves.length + 1,
  'cp must have a score for every position',
);
type RefereeRecord = z.output<typeof REFEREE_RECORD>;

interface Options {
  engine: string[];
  games?: number;
  peerQuick?: boolean;
  confirm?: string;
  concurrency: number;
}

function formatCount({ hits, trials }: Count): string {
  const share = shareOf(hits, trials);
  return share ? `${formatInterval(share, 2)}, ${hits} of ${trials}` : 'no blunders';
}

/** The harmonic mean of the strict pair, with an interval from resampling the games. */
function strictMean(games: Parameters<typeof agreement>[0]): Interval {
  function meanOf(some: typeof games): number {
    const { strictPrecision, strictRecall } = agreement(some);
    return (2 * strictRecall.hits) / Math.max(1, strictPrecision.trials + strictRecall.trials);
  }
  const again = resample(games, 400).map(meanOf);
  return { value: meanOf(games), low: quantile(again, 0.025), high: quantile(again, 0.975) };
}

async function withPool<T>(profile: EngineProfile, options: PoolOptions, work: (pool: EnginePool) => Promise<T>) {
  const onFault = ({ message }: Error) => console.error(`\n${profile.name} was replaced: it ${message}`);
  const pool = new EnginePool(profile, { ...options, onFault });
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}

/** The cache is off, so that no game is cheaper for sharing an opening with another. */
function analyseAll(records: readonly RefereeRecord[], profile: EngineProfile, size: number, isQuick: boolean) {
  const analyse = isQuick ? quickReport : analyseGame;
  return withPool(profile, { size, cacheBytes: 0 }, (pool) =>
    withProgress(profile.name, records.length, async (step) => {
      const games: (Report & { cp: number[] })[] = [];
      for (const { moves, cp } of records) {
        games.push({ ...(await analyse(gameOf(moves), pool, { owner: 'bench', priority: 'report' })), cp });
        step();
      }
      return games;
    }),
  );
}

async function main(path: string, options: Options): Promise<void> {
  const records = readRecords(path, REFEREE_RECORD).slice(0, options.games);
  const plies = records.reduce((sum, { moves }) => sum + moves.length, 0);
  const profiles = options.engine.map(loadProfile);
  const judge = options.confirm ? loadProfile(options.confirm) : undefined;
  const size = options.concurrency;
  const per100 = (seconds: number) => ((100 * seconds) / plies).toFixed(2);
  console.log(`${records.length} games, ${plies} plies. Intervals are 95%.`);

  let ours: { name: string; childSeconds: number; ownSeconds: number } | undefined;
  for (const profile of profiles) {
    const isQuick = Boolean(ours && options.peerQuick);
    const { result, childSeconds, ownSeconds } = await measureCpu(() => analyseAll(records, profile, size, isQuick));
    const { precision, recall, strictPrecision, strictRecall } = agreement(result);
    console.log(`\n${profile.name}${isQuick ? ', quick pass only' : ''}`);
    console.log(`  Precision  ${formatCount(precision)}`);
    console.log(`  Recall     ${formatCount(recall)}`);
    console.log(`  Strict precision  ${formatCount(strictPrecision)}`);
    console.log(`  Strict recall     ${formatCount(strictRecall)}`);
    console.log(`  Their harmonic mean  ${formatInterval(strictMean(result), 2)}`);
    console.log(
      `  CPU        ${per100(childSeconds)} s per 100 plies in the engine, ${per100(ownSeconds)} s in Kiryoku`,
    );
    if (ours) {
      const engines = (ours.childSeconds / childSeconds).toFixed(3);
      const whole = ((ours.childSeconds + ours.ownSeconds) / (childSeconds + ownSeconds)).toFixed(3);
      console.log(`  Ratio      ${ours.name} takes ${engines} of this engine's time, or ${whole} counting Kiryoku's`);
    } else if (judge) {
      const confirmed = await withPool(judge, { size }, (pool) =>
        withProgress(judge.name, result.length, (step) => confirmation(result, pool, step)),
      );
      console.log(`  Confirmed  ${formatCount(confirmed)}, by a deep search of ${judge.name}`);
    }
    ours ??= { name: profile.name, childSeconds, ownSeconds };
  }
}

await run(
  new Command('referee')
    .description("Measures the precision, recall and CPU time of a profile's blunder calls.")
    .argument('<games>', "a file of games with a referee's scores, such as referee.jsonl")
    .requiredOption(
      '--engine <profile>',
      "a profile's name or path; repeat it to add peers",
      (name, names: string[] = []) => [...names, name],
    )
    .option('--games <n>', 'use only the first games', wholeNumber)
    .option('--peer-quick', 'give the peers one quick search of each position, and no deep ones')
    .option('--confirm <profile>', "also check the first engine's blunders by this profile's deep search")
    .option('--concurrency <n>', 'engines at once', wholeNumber, 1)
    .action(main),
);
