// Reads the arguments of USI's commands.

import { once } from 'node:events';
import { VERSION } from '../shared/package.ts';
import { type Side, START_SFEN, sideToMove } from '../shogi/game.ts';
import type { SearchLimit } from '../usi/search.ts';
import { Board, moveCode, UsiError } from './board.ts';
import { DEFAULT_OPTIONS, OPTION_LINES, parseOption, type SearchOutput, type Task } from './search.ts';

export interface Situation {
  initialSfen: string;
  moves: readonly string[];
}

function parsePosition(words: readonly string[]): Situation {
  const split = words.includes('moves') ? words.indexOf('moves') : words.length;
  const [kind, ...sfen] = words.slice(0, split);
  const moves = words.slice(split + 1);
  if (kind === 'startpos' && sfen.length === 0) return { initialSfen: START_SFEN, moves };
  if (kind === 'sfen' && (sfen.length === 3 || sfen.length === 4)) return { initialSfen: sfen.join(' '), moves };
  throw new UsiError('expected startpos or sfen BOARD SIDE HANDS NUMBER, then perhaps moves');
}

function parseSetOption(words: readonly string[]): { name: string; value: string } {
  const [keyword, name, valueKeyword = 'value', ...value] = words;
  if (keyword !== 'name' || !name || valueKeyword !== 'value') throw new UsiError('expected name NAME value VALUE');
  return { name, value: value.join(' ') };
}

const GO_NUMBERS = ['nodes', 'depth', 'movetime', 'btime', 'wtime', 'binc', 'winc', 'byoyomi', 'movestogo'] as const;
type GoNumbers = Partial<Record<(typeof GO_NUMBERS)[number], number>>;

export interface Go {
  limit: SearchLimit;
  searchMoves: string[] | undefined;
  /** The move is not to be given before `stop`. */
  infinite: boolean;
  ponder: boolean;
}

const DEFAULT_MILLISECONDS = 1000;
const EXPECTED_MOVES_LEFT = 40;

/** Leaves a margin for the answer to travel, since a program counts the time until it arrives. */
function timeFromClock(numbers: GoNumbers, side: Side): number | undefined {
  const { btime, wtime, binc, winc, byoyomi, movestogo } = numbers;
  if ([btime, wtime, binc, winc, byoyomi].every((value) => value === undefined)) return undefined;
  const [left = 0, increment = 0] = side === 'black' ? [btime, binc] : [wtime, winc];
  const share = left / (movestogo || EXPECTED_MOVES_LEFT) + increment + (byoyomi ?? 0);
  // Programs differ on whether the increment is in the time left, so count on it only when there is nothing else.
  const available = left + (byoyomi ?? 0) || increment;
  return Math.min(share, available - Math.min(available / 2, 10 + available / 10, 300));
}

export function parseGo(words: readonly string[], side: Side): Go {
  const numbers: GoNumbers = {};
  let searchMoves: string[] | undefined;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const key = GO_NUMBERS.find((name) => name === word);
    if (key) {
      const value = words[++index] ?? '';
      if (!/^-?\d{1,15}$/.test(value)) throw new UsiError(`${key} needs a whole number`);
      numbers[key] = Math.max(0, Number(value));
    } else if (word === 'searchmoves') searchMoves = [];
    else if (searchMoves && moveCode(word) !== undefined) searchMoves.push(word);
    else if (word !== 'infinite' && word !== 'ponder') throw new UsiError(`${word.slice(0, 20)} is not understood`);
  }
  const infinite = words.includes('infinite');
  const { nodes, depth } = numbers;
  const isLimited = infinite || nodes !== undefined || depth !== undefined;
  const milliseconds =
    numbers.movetime ?? timeFromClock(numbers, side) ?? (isLimited ? undefined : DEFAULT_MILLISECONDS);
  return {
    limit: infinite ? {} : { nodes, depth, milliseconds },
    searchMoves,
    infinite,
    ponder: words.includes('ponder'),
  };
}

/** Whatever chooses the moves: the search itself, or a style built on it. */
export interface MoveSource {
  readonly name: string;
  readonly ready: Promise<unknown>;
  think(task: Task, signal: AbortSignal, onProgress?: (thought: SearchOutput) => void): Promise<SearchOutput>;
}

/** A `go` that has been received and not yet answered. */
interface PendingGo {
  stop: AbortController;
  ponderHit: AbortController;
  isOpenEnded: boolean;
}

const MAX_WAITING = 10_000;

function infoLines({ lines, nodes, milliseconds }: SearchOutput): string[] {
  const speed = Math.round((1000 * nodes) / Math.max(1, milliseconds));
  return lines.map(({ score, depth, pv }, index) => {
    const value = score.kind === 'cp' ? `cp ${score.cp}` : `mate ${score.plies || '-0'}`;
    const effort = `nodes ${nodes} nps ${speed} time ${Math.round(milliseconds)}`;
    return `info depth ${depth} multipv ${index + 1} score ${value} ${effort}${pv.length ? ` pv ${pv.join(' ')}` : ''}`;
  });
}

const aborted = async (signal: AbortSignal): Promise<unknown> => signal.aborted || once(signal, 'abort');

/** The engine's side of USI. Commands take effect in order, but those that concern a running search do so at once. */
export class UsiSession {
  private readonly board = new Board();
  private readonly orders = new Set<PendingGo>();
  private options = DEFAULT_OPTIONS;
  /** Null after a bad `position`, so that no move is given for some other position. */
  private situation: Situation | null = { initialSfen: START_SFEN, moves: [] };
  private fresh = true;
  private queue: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly mind: MoveSource,
    private readonly write: (lines: readonly string[]) => void,
  ) {}

  /** False after `quit`. */
  receive(line: string): boolean {
    const [command = '', ...words] = line.trim().split(/\s+/);
    if (['stop', 'gameover', 'quit'].includes(command)) for (const order of this.orders) order.stop.abort();
    else if (command === 'ponderhit') for (const order of this.orders) order.ponderHit.abort();
    else if (command === 'isready' && this.orders.size > 0) void this.mind.ready.then(() => this.write(['readyok']));
    else if (this.waiting >= MAX_WAITING) this.complain(command, 'too many commands are waiting');
    else if (command === 'go') this.order(words);
    else if (command !== '') this.enqueue(command, () => this.obey(command, words));
    return command !== 'quit';
  }

  /** No more commands will come: stops what only a command could end, and waits for the rest. */
  async finish(): Promise<void> {
    for (const order of this.orders) if (order.isOpenEnded) order.stop.abort();
    await this.queue;
  }

  private complain(command: string, reason: string): void {
    this.write([`info string ${command.slice(0, 20)}: ${reason}`.replace(/\p{C}/gu, '?')]);
  }

  private enqueue(command: string, action: () => Promise<void>): void {
    this.waiting++;
    this.queue = this.queue.then(async () => {
      try {
        await action();
      } catch (error) {
        if (!(error instanceof UsiError)) throw error;
        this.complain(command, error.message);
      }
      this.waiting--;
    });
  }

  private async obey(command: string, words: string[]): Promise<void> {
    if (command === 'usi') {
      this.write([`id name ${this.mind.name} ${VERSION}`, 'id author the Kiryoku project', ...OPTION_LINES, 'usiok']);
    } else if (command === 'isready') {
      await this.mind.ready;
      this.write(['readyok']);
    } else if (command === 'usinewgame') {
      this.fresh = true;
    } else if (command === 'setoption') {
      const { name, value } = parseSetOption(words);
      this.options = { ...this.options, ...parseOption(name, value) };
    } else if (command === 'position') {
      this.situation = null;
      const situation = parsePosition(words);
      this.board.set(situation.initialSfen, situation.moves);
      this.situation = situation;
    } else throw new UsiError('unknown command');
  }

  private order(words: string[]): void {
    const isOpenEnded = words.includes('infinite') || words.includes('ponder');
    const order = { stop: new AbortController(), ponderHit: new AbortController(), isOpenEnded };
    this.orders.add(order);
    this.enqueue('go', () => this.go(words, order).finally(() => this.orders.delete(order)));
  }

  private async go(words: string[], { stop, ponderHit }: PendingGo): Promise<void> {
    const { situation, options, fresh } = this;
    if (words[0] === 'mate') return this.write(['checkmate notimplemented']);
    if (!situation) return this.write(['info string go: the last position was refused', 'bestmove resign']);
    const go = parseGo(words, sideToMove(situation.initialSfen, situation.moves.length));
    const searchMoves = go.searchMoves && this.legalAmong(situation, go.searchMoves);
    if (go.ponder) await Promise.race([aborted(stop.signal), aborted(ponderHit.signal)]);
    this.fresh = false;
    const task = { ...situation, limit: go.limit, searchMoves, options, fresh };
    const thought = await this.mind.think(task, stop.signal, (progress) => this.write(infoLines(progress)));
    if (!go.infinite) return this.write([...infoLines(thought), `bestmove ${thought.bestMove}`]);
    this.write(infoLines(thought));
    await aborted(stop.signal);
    this.write([`bestmove ${thought.bestMove}`]);
  }

  /** Undefined, for all moves, if none is legal. */
  private legalAmong({ initialSfen, moves }: Situation, wanted: string[]): string[] | undefined {
    const legal = this.board.set(initialSfen, moves).legalMoves();
    const illegal = wanted.find((usi) => !legal.includes(usi));
    if (illegal) this.complain('go', `${illegal} in searchmoves is not a legal move`);
    const chosen = wanted.filter((usi) => legal.includes(usi));
    return chosen.length > 0 ? chosen : undefined;
  }
}
