import { type analyseGame, buildReport, quickSearchGame } from '../../src/analysis/game/analyse.ts';

/** A report from the quick pass alone. Its counted moves and estimates are those of a whole report. */
export const quickReport: typeof analyseGame = async (game, searcher, ticket) => {
  const quickSearches = await quickSearchGame(game, searcher, ticket);
  return buildReport(game, quickSearches, quickSearches, searcher.engine);
};
