// Makes the stock of puzzles from games between the ranked opponents.
import { appendFileSync, existsSync } from 'node:fs';
import { Command } from 'commander';
import { winRate } from '../../src/analysis/game/evaluation.ts';
import { ratingOf } from '../../src/analysis/strength/scales.ts';
import { checksAfter } from '../../src/club/puzzles/checks.ts';
import { findPuzzle, type Start } from '../../src/club/puzzles/selection.ts';
import { readPuzzles, STOCK_FILE } from '../../src/club/puzzles/stock.ts';
import { sharedSolver } from '../../src/engine/mate.ts';
import { sharedPolicy } from '../../src/engine/policy.ts';
import { positionsOf } from '../../src/kifu/replay.ts';
import { ranked } from '../../src/play/opponents/ranked.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { positionAfter } from '../../src/shogi/rules.ts';
import type { Puzzle } from '../../src/store/collections/puzzle.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { GIFT, simulate } from '../support/simulated.ts';

/** On Shogi Wars, from 5 kyu to 3 dan. */
const RANKS = [-4, -2, 1, 3];
const BRANCHES = { rank: -4, moves: 5, plies: 20 };
const OPENING_PLIES = 16;
const ENDGAME_PLIES = 45;
const MAX_PLIES = 110;
const SCAN_NODES = 1000;
/** A won piece is looked for after a move that loses this many points of win rate. */
const BLUNDER = 18;
/** From a lower win rate, one piece does not turn the game. */
const HOPELESS = 12;
/** Closer positions of one game would show the same idea. */
const PLIES_APART = 4;
/** The most that each kind may have of the stock. They add up to more than the whole, as some are scarce. */
const SHARES: Record<string, number> = { 1: 0.14, 3: 0.2, 5: 0.15, 7: 0.1, 9: 0.06, capture: 0.13, tactic: 0.32 };

function kindOf({ reason, line }: Puzzle): string {
  if (reason.kind === 'missed-mate') return String(line.length);
  return 'motif' in reason && ['hanging', 'exchange'].includes(reason.motif ?? '') ? 'capture' : 'tactic';
}

/** Kings that have left their own half make positions that are hard to read. */
const areKingsHome = (sfen: string) => /k.*(\/.*){5}/.test(sfen) && /(\/.*){5}K/.test(sfen);

/** The moves that a kyu player is likeliest to make. A game is dear, and each of these may allow a puzzle. */
function likelyMoves(sfen: string): string[] {
  const policy = sharedPolicy();
  policy.board.set(sfen);
  const moves = policy.describe();
  const chances = policy.logChances({ rating: ratingOf(BRANCHES.rank) });
  return moves
    .map((usi, index) => ({ usi, chance: itemAt(chances, index) }))
    .sort((a, b) => b.chance - a.chance)
    .slice(0, BRANCHES.moves)
    .map(({ usi }) => usi);
}

type Wanted = (kind: string) => boolean;

/** A quick look, since the selection is dear: the length of a mate that no other check seems to match, or else 0. */
function soleMate(sfen: string): number | undefined {
  const task = { initialSfen: sfen, moves: [], nodes: SCAN_NODES };
  const mate = sharedSolver().solve(task);
  if (typeof mate === 'string') return undefined;
  const others = checksAfter(sfen, []).filter((usi) => usi.slice(0, 4) !== mate.line[0]?.slice(0, 4));
  return others.some((usi) => sharedSolver().longestDefence({ ...task, moves: [usi] })?.length) ? 0 : mate.plies;
}

async function scan(initialSfen: string, searcher: Searcher, multiPv = 1) {
  const limit = { nodes: SCAN_NODES * multiPv ** 2 };
  const { lines, bestMove } = await searcher.search({ initialSfen, moves: [], limit, multiPv }, TICKET);
  const [rate = 0, second = 0] = lines.map(({ score }) => winRate(score, searcher.engine.scale));
  return { bestMove, rate, gap: rate - second };
}

const startAfter = (initialSfen: string, previous: string): Start => ({
  sfen: positionAfter({ initialSfen, moves: [previous] }).sfen,
  previous,
});

/** The positions in which a likely move seems to have lost a piece in just one way. */
async function* blundersFrom(before: string, searcher: Searcher, isWanted: Wanted): AsyncIterable<Start> {
  const rateBefore = 100 - (await scan(before, searcher)).rate;
  if (rateBefore > 100 - BLUNDER || rateBefore < HOPELESS) return;
  for (const previous of likelyMoves(before)) {
    const { sfen } = startAfter(before, previous);
    const { bestMove, rate } = await scan(sfen, searcher);
    if (rate < 55 || rate - rateBefore < BLUNDER || bestMove.slice(2, 4) === previous.slice(2, 4)) continue;
    const kind = sharedPolicy().board.set(sfen).gainOf(bestMove) >= GIFT ? 'capture' : 'tactic';
    if (isWanted(kind) && (await scan(sfen, searcher, 2)).gap >= BLUNDER) yield { sfen, previous };
  }
}

/** The mates that seem to have one answer, as both sides play on with likely moves. */
function* matesFrom(before: string, isWanted: Wanted): Iterable<Start> {
  let sfen = before;
  for (let plies = 0; plies < BRANCHES.plies; plies++) {
    const starts = likelyMoves(sfen)
      .slice(0, 2)
      .map((usi) => startAfter(sfen, usi));
    const mates = starts.map((start) => soleMate(start.sfen));
    yield* starts.filter((_, index) => isWanted(String(mates[index])));
    const next = starts.find((_, index) => mates[index] === undefined);
    if (!next) return;
    ({ sfen } = next);
  }
}

async function* candidatesFrom(sfen: string, plies: number, searcher: Searcher, isWanted: Wanted) {
  if (plies >= ENDGAME_PLIES && plies % 3 === 0) yield* matesFrom(sfen, isWanted);
  if (isWanted('capture') || isWanted('tactic')) yield* blundersFrom(sfen, searcher, isWanted);
}

async function main({ out, puzzles, from }: { out: string; puzzles: number; from: number }): Promise<void> {
  const searcher = localEngine();
  const made = existsSync(out) ? readPuzzles(out) : [];
  const isWanted = (kind: string) =>
    made.filter((each) => kindOf(each) === kind).length < puzzles * (SHARES[kind] ?? 0);
  await withProgress('Puzzles', Math.max(0, puzzles - made.length), async (step) => {
    for (let number = from; made.length < puzzles; number++) {
      const player = ranked(itemAt(RANKS, number % RANKS.length));
      const { game } = await simulate(searcher, { member: player, bot: player, number, maxPlies: MAX_PLIES });
      const positions = positionsOf(game);
      const ideas = new Set<string>();
      for (let plies = OPENING_PLIES; plies < game.moves.length && made.length < puzzles; plies++) {
        for await (const start of candidatesFrom(itemAt(positions, plies).sfen, plies, searcher, isWanted)) {
          const puzzle = areKingsHome(start.sfen) ? await findPuzzle(start, searcher, TICKET) : undefined;
          if (!puzzle || !isWanted(kindOf(puzzle)) || made.some(({ id }) => id === puzzle.id)) continue;
          if (puzzle.line.some((usi) => ideas.has(usi))) continue;
          for (const usi of puzzle.line) ideas.add(usi);
          plies += PLIES_APART;
          made.push(puzzle);
          appendFileSync(out, `${JSON.stringify(puzzle)}\n`);
          step(`game ${number}`);
          break;
        }
      }
    }
  });
}

await run(
  new Command('puzzles')
    .description('Adds puzzles from self-play to a stock, until it has enough.')
    .option('--out <file>', 'the stock', STOCK_FILE)
    .option('--puzzles <n>', 'how many it should have', wholeNumber, 400)
    .option('--from <n>', 'the number of the first game, which seeds it', wholeNumber, 1)
    .action(main),
);
