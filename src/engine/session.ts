import { once } from 'node:events';
import { START_SFEN, sideToMove } from '../kifu/game.ts';
import { VERSION } from '../package.ts';
import { Board } from './board.ts';
import { UsiError } from './codes.ts';
import { parseGo, parsePosition, parseSetOption, type Situation } from './commands.ts';
import { DEFAULT_OPTIONS, OPTION_LINES, parseOption } from './options.ts';
import type { Task, Thought } from './thinker.ts';

/** Whatever chooses the moves: the search itself, or a style built on it. */
export interface Mind {
  readonly name: string;
  readonly ready: Promise<unknown>;
  think(task: Task, signal: AbortSignal, onProgress?: (thought: Thought) => void): Promise<Thought>;
}

/** A `go` that has been received and not yet answered. */
interface Order {
  stop: AbortController;
  ponderHit: AbortController;
  isOpenEnded: boolean;
}

const MAX_WAITING = 10_000;

function infoLines({ lines, nodes, milliseconds }: Thought): string[] {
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
  private readonly orders = new Set<Order>();
  private options = DEFAULT_OPTIONS;
  /** Null after a bad `position`, so that no move is given for some other position. */
  private situation: Situation | null = { initialSfen: START_SFEN, moves: [] };
  private fresh = true;
  private queue: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly mind: Mind,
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

  private async go(words: string[], { stop, ponderHit }: Order): Promise<void> {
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
