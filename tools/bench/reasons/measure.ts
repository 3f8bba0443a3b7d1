// Puts the reasons of one game to the tests.
import type { ImmutablePosition } from 'tsshogi';
import { evaluationOf, LABEL_LOSS, winRate } from '../../../src/analysis/game/evaluation.ts';
import type { Reason, Report } from '../../../src/analysis/game/report.ts';
import { positionsOf } from '../../../src/kifu/replay.ts';
import { itemAt } from '../../../src/shared/arrays.ts';
import { isCheckmate, positionAfter } from '../../../src/shogi/rules.ts';
import type { Searcher } from '../../../src/usi/search.ts';
import { TICKET } from '../../support/local-engine.ts';
import { formatInterval, shareOf } from '../../support/statistics.ts';
import { type Claim, isShownBy, replays, solver } from './claims.ts';

const SHORT_MATE = 7;
/** No search has anything to add to these. */
const RULINGS = ['missed-declaration', 'allows-declaration', 'repetition', 'perpetual-check'];

/** What a search of `nodes` makes of a concrete reason, from the positions after the move and after the better move. */
async function confirm(claim: Claim, searcher: Searcher, nodes: number) {
  async function search(usi: string) {
    const position = positionAfter({ initialSfen: claim.position.sfen, moves: [usi] });
    if (isCheckmate(position)) return { rate: 100, line: [usi] };
    const { score, line } = evaluationOf(
      await searcher.search({ initialSfen: position.sfen, moves: [], limit: { nodes } }, TICKET),
    );
    return { rate: 100 - winRate(score, searcher.engine.scale), line: [usi, ...line] };
  }
  const { kind } = claim.reason;
  // A mate is checked by the solver, which sees much further than the search.
  if (kind === 'missed-mate' || kind === 'allows-mate') {
    const task = { initialSfen: claim.position.sfen, moves: kind === 'allows-mate' ? [claim.usi] : [], nodes };
    const isMate = typeof solver.solve(task) !== 'string';
    return { isWorse: isMate, isShown: isMate };
  }
  const [played, better] = [await search(claim.usi), await search(claim.best)];
  return {
    isWorse: better.rate - played.rate >= LABEL_LOSS.inaccuracy,
    isShown: isShownBy(claim, claim.proof.shows === 'punishment' ? played.line : better.line),
  };
}

/** The plies at which the mover had a mate of up to 7 plies and played a move that is not known to mate too. */
function shortMatesMissed({ game }: Report, nodes: number): number[] {
  const positions = positionsOf(game);
  const taskOf = ({ sfen }: ImmutablePosition) => ({ initialSfen: sfen, moves: [], nodes });
  return game.moves.flatMap((_, plies) => {
    const mate = solver.solve(taskOf(itemAt(positions, plies)));
    if (typeof mate === 'string' || mate.plies > SHORT_MATE) return [];
    const next = itemAt(positions, plies + 1);
    return isCheckmate(next) || solver.longestDefence({ ...taskOf(next), nodes: 10 * nodes }) ? [] : plies + 1;
  });
}

const TESTS = {
  concrete: 'Mistakes and blunders with a concrete reason',
  replays: 'Lines that replay to what they claim',
  named: 'Missed mates of up to 7 plies that are named',
  worse: 'Concrete reasons: the deeper search sees 5 points lost or more',
  shown: 'Concrete reasons: its line shows the same thing',
  confirmed: 'Concrete reasons: both',
};

export interface Trial {
  test: keyof typeof TESTS;
  kind?: Reason['kind'];
  passed: boolean;
}

export async function measure(
  report: Report,
  searcher: Searcher,
  effort: { nodes: number; mateNodes: number },
): Promise<Trial[]> {
  const positions = positionsOf(report.game);
  const trials = shortMatesMissed(report, effort.mateNodes).map(
    (ply): Trial => ({
      test: 'named',
      passed: report.moves[ply - 1]?.explanation?.reason?.kind === 'missed-mate',
    }),
  );
  for (const { ply, usi, best, label, explanation } of report.moves.filter((move) => move.label || move.explanation)) {
    const { reason, proof } = explanation ?? {};
    const claim = reason && proof && { position: itemAt(positions, ply - 1), usi, best, reason, proof };
    const record = (test: Trial['test'], passed: boolean) => trials.push({ test, kind: reason?.kind, passed });
    record('replays', Boolean(claim && replays(claim)));
    if (label !== 'mistake' && label !== 'blunder') continue;
    const isConcrete = claim && reason.kind !== 'positional';
    record('concrete', Boolean(isConcrete));
    if (!isConcrete || RULINGS.includes(reason.kind)) continue;
    const { isWorse, isShown } = await confirm(claim, searcher, effort.nodes);
    record('worse', isWorse);
    record('shown', isShown);
    record('confirmed', isWorse && isShown);
  }
  return trials;
}

export function summarise(trials: readonly Trial[]): string[] {
  function line(title: string, chosen: readonly Trial[]): string {
    const hits = chosen.filter(({ passed }) => passed).length;
    const share = shareOf(hits, chosen.length);
    return `${title}: ${hits} of ${chosen.length}${share ? `, ${formatInterval(share, 3)}` : ''}`;
  }
  const of = (wanted: string) => trials.filter(({ test }) => test === wanted);
  const kinds = [...new Set(of('confirmed').map(({ kind }) => kind))].sort();
  return [
    ...Object.entries(TESTS).map(([test, title]) => line(title, of(test))),
    ...kinds.map((wanted) =>
      line(
        `  ${wanted}`,
        of('confirmed').filter(({ kind }) => kind === wanted),
      ),
    ),
  ];
}
