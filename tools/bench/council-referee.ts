// Asks whether a council judges suspected blunders better than one search. docs/research/council.md describes the method.
import { Command } from 'commander';
import { z } from 'zod';
import { analyseGame, quickSearchGame } from '../../src/analysis/game/analyse.ts';
import { dropFor, seriesOf, winRate } from '../../src/analysis/game/evaluation.ts';
import type { MoveReport } from '../../src/analysis/game/report.ts';
import { askCouncil } from '../../src/play/opponents/council.ts';
import { type Shape, sizeOf } from '../../src/play/opponents/council-votes.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { agreement, type Count } from '../support/agreement.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';
import { clusteredMean, formatInterval } from '../support/statistics.ts';
import { scoreOf, shapeOf } from './council/players.ts';

const REFEREE_SCALE = 600;
const COUNCILS = ['5x3 optimistic then majority', '11x9 optimistic then majority'];

/** An engine whose second look at a suspected mistake takes `nodes`, in one search or shared among a council. */
function judgeWith(nodes: number, shape?: Shape): Searcher {
  const builtIn = localEngine();
  const deep = { nodes };
  return {
    engine: { ...builtIn.engine, middle: deep, deep, searchMoves: false },
    async search(request, ticket) {
      if (!shape || request.limit !== deep) return builtIn.search(request, ticket);
      const limit = { nodes: Math.round(nodes / sizeOf(shape)) };
      const { winner } = await askCouncil({ shape, builtIn, limit }, { ...request, seed: 0, book: false }, ticket);
      return { bestMove: winner.usi, lines: [{ score: scoreOf(winner, builtIn), pv: [winner.usi] }] };
    },
  };
}

/** How many points of win rate the loss is from the referee's. */
function errorOf({ ply, side, loss }: MoveReport, cp: readonly number[]): number {
  const rate = (plies: number) => winRate({ kind: 'cp', cp: itemAt(cp, plies) }, REFEREE_SCALE);
  return Math.abs(loss - Math.max(0, dropFor(side, rate(ply - 1), rate(ply))));
}

async function main(path: string, { nodes }: { nodes: number }): Promise<void> {
  const records = readRecords(path, GAME_RECORD.extend({ cp: z.array(z.number()) }));
  const plain = judgeWith(nodes);
  const suspects: { game: number; index: number }[] = [];
  for (const [game, { moves }] of records.entries()) {
    const quickSearches = seriesOf(
      gameOf(moves),
      await quickSearchGame(gameOf(moves), plain, TICKET),
      plain.engine.scale,
    );
    suspects.push(...quickSearches.moves.flatMap(({ label }, index) => (label ? { game, index } : [])));
  }
  console.log(`${records.length} games, ${suspects.length} moves that the quick pass labels. Intervals are 95%.`);
  console.log('| Judge | Precision | Recall | Error of the loss | Error less one search’s |');

  let plainErrors: number[] | undefined;
  for (const name of [undefined, ...COUNCILS]) {
    const judge = name ? judgeWith(nodes, shapeOf(name)) : plain;
    const games: { moves: MoveReport[]; cp: number[] }[] = [];
    await withProgress('Games', records.length, async (step) => {
      for (const { moves, cp } of records) {
        games.push({ moves: (await analyseGame(gameOf(moves), judge, TICKET)).moves, cp });
        step();
      }
    });
    const errors = suspects.map(({ game, index }) =>
      errorOf(itemAt(itemAt(games, game).moves, index), itemAt(games, game).cp),
    );
    const base = plainErrors ?? errors;
    plainErrors = base;
    const meanOf = (values: number[]) =>
      formatInterval(clusteredMean(values.map((value, at) => ({ cluster: `${itemAt(suspects, at).game}`, value }))), 2);
    const share = ({ hits, trials }: Count) => `${hits} of ${trials}`;
    const { precision, recall } = agreement(games);
    const gap = name ? meanOf(errors.map((error, at) => error - itemAt(base, at))) : '';
    console.log(`| ${[name ?? 'one search', share(precision), share(recall), meanOf(errors), gap].join(' | ')} |`);
  }
}

await run(
  new Command('council-referee')
    .description("Sets a council's verdicts on suspected mistakes, and one search's, against a referee's.")
    .argument('<games>', "a file of games with a referee's scores, such as referee.jsonl")
    .option('--nodes <n>', 'nodes for each position of a suspect, in all', wholeNumber, 30_000)
    .action(main),
);
