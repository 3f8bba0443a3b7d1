import { dropFor, LABEL_LOSS, winRate } from '../../src/analysis/game/evaluation.ts';
import type { MoveReport, Report } from '../../src/analysis/game/report.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import type { Searcher } from '../../src/usi/search.ts';

const REFEREE_SCALE = 600;

export interface Count {
  hits: number;
  trials: number;
}

const count = <T>(items: readonly T[], isHit: (item: T) => boolean): Count => ({
  hits: items.filter(isHit).length,
  trials: items.length,
});

const isBlunder = ({ label }: MoveReport) => label === 'blunder';

/**
 * Precision: of the moves called a blunder, those where the referee sees at least a mistake.
 * Recall: of the referee's blunders, those called at least a mistake.
 * The strict pair counts only blunder for blunder.
 * `cp` is the referee's score for Black in each position of a game.
 */
export function agreement(games: readonly { moves: readonly MoveReport[]; cp: readonly number[] }[]) {
  const verdicts = games.flatMap(({ moves, cp }) => {
    const rate = (plies: number) => winRate({ kind: 'cp', cp: itemAt(cp, plies) }, REFEREE_SCALE);
    return moves.map((move) => ({ ...move, refereeLoss: dropFor(move.side, rate(move.ply - 1), rate(move.ply)) }));
  });
  const refereeBlunders = verdicts.filter(({ refereeLoss }) => refereeLoss >= LABEL_LOSS.blunder);
  return {
    precision: count(verdicts.filter(isBlunder), ({ refereeLoss }) => refereeLoss >= LABEL_LOSS.mistake),
    recall: count(refereeBlunders, ({ label }) => label === 'mistake' || label === 'blunder'),
    strictPrecision: count(verdicts.filter(isBlunder), ({ refereeLoss }) => refereeLoss >= LABEL_LOSS.blunder),
    strictRecall: count(refereeBlunders, isBlunder),
  };
}

/** Of the reports' blunders, those where another engine's deep search sees at least a mistake. */
export async function confirmation(reports: readonly Report[], judge: Searcher, onReport?: () => void): Promise<Count> {
  const losses: number[] = [];
  for (const { game, moves } of reports) {
    async function moverWinRate(plies: number): Promise<number> {
      const history = moves.slice(0, plies).map(({ usi }) => usi);
      const request = { initialSfen: game.initialSfen, moves: history, limit: judge.engine.deep };
      const { lines } = await judge.search(request, { owner: 'bench', priority: 'report' });
      return winRate(itemAt(lines, 0).score, judge.engine.scale);
    }
    const lossAt = async ({ ply }: MoveReport) => (await moverWinRate(ply - 1)) - (100 - (await moverWinRate(ply)));
    losses.push(...(await Promise.all(moves.filter(isBlunder).map(lossAt))));
    onReport?.();
  }
  return count(losses, (loss) => loss >= LABEL_LOSS.mistake);
}
