import type { Game } from '../kifu/game.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
import { buildReport } from './build-report.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { GameSearch, type OnProgress } from './game-search.ts';
import type { Report } from './report.ts';
import { seriesOf } from './series.ts';
import { disappointments, doubtfulPositions, suspectPositions } from './suspects.ts';

/** Each round is chosen from the whole of the last, so the report does not depend on which engine answers first. */
export async function analyseGame(
  game: Game,
  searcher: Searcher,
  ticket: Ticket,
  onProgress?: OnProgress,
): Promise<Report> {
  const { scale, searchMoves } = searcher.engine;
  const search = new GameSearch(game, searcher, ticket, onProgress);
  const { evaluations } = search;
  await search.search('quick');
  const skim = [...evaluations];
  // A new score also changes the loss of the next move or the one before, which may become a suspect in turn.
  while (
    (await search.search('middle', suspectPositions(game, evaluations, scale))) ||
    (await search.search('deep', doubtfulPositions(game, evaluations, scale))) ||
    (searchMoves && (await search.reconsider(disappointments(game, evaluations, scale))))
  );
  const { moves, corrected } = seriesOf(game, evaluations, scale);
  const shown = moves.flatMap(({ label, ply }) => (label ? [ply - 1, itemAt(corrected, ply).source] : []));
  await search.extendLines([...new Set(shown)]);
  return buildReport(game, skim, evaluations, searcher.engine);
}

/** The quick search of each position, from the first to the last. */
export async function skimGame(game: Game, searcher: Searcher, ticket: Ticket): Promise<Evaluation[]> {
  const search = new GameSearch(game, searcher, ticket);
  await search.search('quick');
  return search.evaluations;
}
