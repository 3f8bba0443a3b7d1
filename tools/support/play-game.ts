import { outcomeOf } from '../../src/kifu/ending.ts';
import { type Ending, opponentOf, type Side, START_SFEN } from '../../src/shogi/game.ts';
import { canDeclare, playUsi, positionAfter } from '../../src/shogi/rules.ts';

interface Choice {
  /** A USI move, `resign`, `win`, or `forfeit` from a player that has broken down. */
  move: string;
  /** The player's own view of its chances, 0 to 100. Without it, games are played to the end. */
  winRate?: number;
}

export type Player = (game: { initialSfen: string; moves: readonly string[] }) => Choice | Promise<Choice>;

export interface Conditions {
  initialSfen?: string;
  /** Moves that are played for both sides first. */
  opening?: readonly string[];
  /** The game is drawn at this length. */
  maxPlies?: number;
}

export interface PlayedGame {
  moves: string[];
  winner: Side | null;
  ending: Ending | 'adjudication';
  /** How many times each side was asked for a move, and how long it took over them all. */
  thinking: Record<Side, { turns: number; milliseconds: number }>;
}

export const DEFAULT_MAX_PLIES = 320;

/** A game is over when both players have given one side this win rate for this many plies. */
const DECISIVE = { winRate: 98, plies: 6 };

function favourite(side: Side, winRate = 50): Side | undefined {
  if (winRate >= DECISIVE.winRate) return side;
  return winRate <= 100 - DECISIVE.winRate ? opponentOf(side) : undefined;
}

export async function playGame(players: Record<Side, Player>, conditions: Conditions = {}): Promise<PlayedGame> {
  const { initialSfen = START_SFEN, opening = [], maxPlies = DEFAULT_MAX_PLIES } = conditions;
  const position = positionAfter({ initialSfen, moves: [] });
  const positions = [position.clone()];
  const seen = new Set<string>();
  const moves: string[] = [];
  const favourites: (Side | undefined)[] = [];
  const thinking = { black: { turns: 0, milliseconds: 0 }, white: { turns: 0, milliseconds: 0 } };
  const end = (winner: Side | null, ending: PlayedGame['ending']) => ({ moves, winner, ending, thinking });

  async function choose(side: Side): Promise<Choice> {
    const move = opening[moves.length];
    if (move) return { move };
    const start = performance.now();
    const choice = await players[side]({ initialSfen, moves: [...moves] });
    thinking[side].turns++;
    thinking[side].milliseconds += performance.now() - start;
    return choice;
  }

  for (;;) {
    // Reading the whole history at every ply would take as long as a fast engine's search.
    const { sfen } = position;
    const outcome = position.checked || seen.has(sfen) ? outcomeOf([], positions) : undefined;
    seen.add(sfen);
    if (outcome?.ending) return end(outcome.winner, outcome.ending);
    const agreed = favourites.at(-DECISIVE.plies);
    if (agreed && favourites.slice(-DECISIVE.plies).every((side) => side === agreed))
      return end(agreed, 'adjudication');
    if (moves.length >= maxPlies) return end(null, 'move-limit');

    const side: Side = position.color;
    const { move, winRate } = await choose(side);
    if (move === 'resign') return end(opponentOf(side), 'resignation');
    if (move === 'forfeit') return end(opponentOf(side), 'forfeit');
    if (move === 'win' && canDeclare(position)) return end(side, 'declaration');
    if (!playUsi(position, move)) return end(opponentOf(side), 'illegal-move');
    moves.push(move);
    positions.push(position.clone());
    favourites.push(favourite(side, winRate));
  }
}
