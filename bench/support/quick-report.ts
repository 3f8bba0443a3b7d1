import { type analyseGame, skimGame } from '../../src/analysis/analyse-game.ts';
import { buildReport } from '../../src/analysis/build-report.ts';

/** A report from the quick pass alone. Its counted moves and estimates are those of a whole report. */
export const quickReport: typeof analyseGame = async (game, searcher, ticket) => {
  const skim = await skimGame(game, searcher, ticket);
  return buildReport(game, skim, skim, searcher.engine);
};
