// The built-in engine's side of USI: reading commands, and answering them on standard output.

import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { VERSION } from '../shared/package.ts';
import { type Side, START_SFEN, sideToMove } from '../shogi/game.ts';
import { Board, moveCode, UsiError } from './board.ts';
import type { MateAnswer, MateTask } from './mate.ts';
import { DEFAULT_OPTIONS, optionLines, parseOption, type SearchOutput, type Task } from './search.ts';
import { type OnOutput, SearchThread } from './thread.ts';

type Line = Pick<Task, 'initialSfen' | 'moves'>;

function parsePosition(words: readonly string[]): Line {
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

const DEFAULT_MILLISECONDS = 1000;
const EXPECTED_MOVES_LEFT = 40;

/** Leaves a margin for the answer to travel, since a program counts the time until it arrives. */
function timeFromClock(numbers: GoNumbers, side: Side): number | undefined {
  const { btime, wtime, binc, winc, byoyomi, movestogo } = numbers;
  if ([btime, wtime, binc, winc, byoyomi].every((value) => value === undefined)) return undefined;
  const [time = 0, fullIncrement = 0] = side === 'black' ? [btime, binc] : [wtime, winc];
  // ShogiHome sends the clock less the increment, which is negative when the clock holds less than one increment.
  const left = Math.max(0, time);
  const increment = Math.max(0, fullIncrement + Math.min(0, time));
  const share = left / (movestogo || EXPECTED_MOVES_LEFT) + increment + (byoyomi ?? 0);
  // Programs differ on whether the increment is in the time left, so count on it only when there is nothing else.
  const available = left + (byoyomi ?? 0) || increment;
  return Math.min(share, available - Math.min(available / 2, 10 + available / 10, 300));
}

export function parseGo(words: readonly string[], side: Side) {
  const numbers: GoNumbers = {};
  let searchMoves: string[] | undefined;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const key = GO_NUMBERS.find((name) => name === word);
    if (key) {
      const value = words[++index] ?? '';
      if (!/^-?\d{1,15}$/.test(value)) throw new UsiError(`${key} needs a whole number`);
      numbers[key] = key === 'btime' || key === 'wtime' ? Number(value) : Math.max(0, Number(value));
    } else if (word === 'searchmoves') searchMoves = [];
    else if (searchMoves && moveCode(word) !== undefined) searchMoves.push(word);
    else if (word !== 'infinite' && word !== 'ponder') throw new UsiError(`${word.slice(0, 20)} is not understood`);
  }
  const infinite = words.includes('infinite');
  const { nodes, depth } = numbers;
  const isLimited = infinite || nodes !== undefined || depth !== undefined;
  const milliseconds =
    numbers.movetime ?? timeFromClock(numbers, side) ?? (isLimited ? undefined : DEFAULT_MILLISECONDS);
  const limit = infinite ? {} : { nodes, depth, milliseconds };
  return { limit, searchMoves, infinite, ponder: words.includes('ponder') };
}

/** Whatever chooses the moves: the search itself, or a style built on it. */
export interface MoveSource {
  readonly name: string;
  readonly ready: Promise<unknown>;
  readonly hasRating?: boolean;
  think(task: Task, signal: AbortSignal, onProgress?: OnOutput): Promise<SearchOutput>;
  solveMate(task: MateTask, signal: AbortSignal): Promise<MateAnswer>;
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

const write = (lines: readonly string[]): void => void process.stdout.write(`${lines.join('\n')}\n`);

const aborted = async (signal: AbortSignal): Promise<unknown> => signal.aborted || once(signal, 'abort');

/** Commands take effect in order, but those that concern a running search do so at once. */
class UsiSession {
  private readonly board = new Board();
  private readonly pending = new Set<PendingGo>();
  private options = DEFAULT_OPTIONS;
  /** Null after a bad `position`, so that no move is given for some other position. */
  private position: Line | null = { initialSfen: START_SFEN, moves: [] };
  private fresh = true;
  private queue: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly source: MoveSource) {}

  /** False after `quit`. */
  receive(line: string): boolean {
    const [command = '', ...words] = line.trim().split(/\s+/);
    if (['stop', 'gameover', 'quit'].includes(command)) for (const go of this.pending) go.stop.abort();
    else if (command === 'ponderhit') for (const go of this.pending) go.ponderHit.abort();
    else if (command === 'isready' && this.pending.size > 0) void this.source.ready.then(() => write(['readyok']));
    else if (this.waiting >= MAX_WAITING) this.printError(command, 'too many commands are waiting');
    else if (command === 'go') this.enqueueGo(words);
    else if (command !== '') this.enqueue(command, () => this.execute(command, words));
    return command !== 'quit';
  }

  /** No more commands will come: stops what only a command could end, and waits for the rest. */
  async finish(): Promise<void> {
    for (const go of this.pending) if (go.isOpenEnded) go.stop.abort();
    await this.queue;
  }

  private printError(command: string, reason: string): void {
    write([`info string ${command.slice(0, 20)}: ${reason}`.replace(/\p{C}/gu, '?')]);
  }

  private enqueue(command: string, action: () => Promise<void>): void {
    this.waiting++;
    this.queue = this.queue.then(async () => {
      try {
        await action();
      } catch (error) {
        if (!(error instanceof UsiError)) throw error;
        this.printError(command, error.message);
      }
      this.waiting--;
    });
  }

  private async execute(command: string, words: string[]): Promise<void> {
    if (command === 'usi') {
      write([
        `id name ${this.source.name} ${VERSION}`,
        'id author the Kiryoku project',
        ...optionLines(this.source.hasRating),
        'usiok',
      ]);
    } else if (command === 'isready') {
      await this.source.ready;
      write(['readyok']);
    } else if (command === 'usinewgame') {
      this.fresh = true;
    } else if (command === 'setoption') {
      const { name, value } = parseSetOption(words);
      this.options = { ...this.options, ...parseOption(name, value) };
    } else if (command === 'position') {
      this.position = null;
      const position = parsePosition(words);
      this.board.set(position.initialSfen, position.moves);
      this.position = position;
    } else throw new UsiError('unknown command');
  }

  private enqueueGo(words: string[]): void {
    const isOpenEnded = words.includes('infinite') || words.includes('ponder');
    const go = { stop: new AbortController(), ponderHit: new AbortController(), isOpenEnded };
    this.pending.add(go);
    this.enqueue('go', () => this.go(words, go).finally(() => this.pending.delete(go)));
  }

  private async go(words: string[], { stop, ponderHit }: PendingGo): Promise<void> {
    const { position, options, fresh } = this;
    if (words[0] === 'mate') return write(await this.goMate(words.slice(1), stop.signal));
    if (!position) return write(['info string go: the last position was refused', 'bestmove resign']);
    const go = parseGo(words, sideToMove(position.initialSfen, position.moves.length));
    const searchMoves = go.searchMoves && this.legalAmong(position, go.searchMoves);
    if (go.ponder) await Promise.race([aborted(stop.signal), aborted(ponderHit.signal)]);
    this.fresh = false;
    const task = { ...position, limit: go.limit, searchMoves, options, fresh };
    const output = await this.source.think(task, stop.signal, (progress) => write(infoLines(progress)));
    if (!go.infinite) return write([...infoLines(output), `bestmove ${output.bestMove}`]);
    // After `go infinite`, the move must not be given before `stop`.
    write(infoLines(output));
    await aborted(stop.signal);
    write([`bestmove ${output.bestMove}`]);
  }

  private async goMate(
    [limit = String(DEFAULT_MILLISECONDS), ...rest]: string[],
    stop: AbortSignal,
  ): Promise<string[]> {
    const refusal = (reason: string) => [`info string go: ${reason}`, 'checkmate timeout'];
    if (!this.position) return refusal('the last position was refused');
    if (rest.length > 0 || !/^(?:infinite|\d{1,15})$/.test(limit))
      return refusal('mate needs milliseconds or infinite');
    // A little of the time is left for the answer to travel.
    const milliseconds = limit === 'infinite' ? undefined : Math.max(0.95 * Number(limit), Number(limit) - 100);
    const answer = await this.source.solveMate({ ...this.position, milliseconds }, stop);
    if (typeof answer === 'string') return [`checkmate ${answer === 'none' ? 'nomate' : 'timeout'}`];
    return [`checkmate ${answer.line.join(' ')}`];
  }

  /** Undefined, for all moves, if none is legal. */
  private legalAmong({ initialSfen, moves }: Line, wanted: string[]): string[] | undefined {
    const legal = this.board.set(initialSfen, moves).legalMoves();
    const illegal = wanted.find((usi) => !legal.includes(usi));
    if (illegal) this.printError('go', `${illegal} in searchmoves is not a legal move`);
    const chosen = wanted.filter((usi) => legal.includes(usi));
    return chosen.length > 0 ? chosen : undefined;
  }
}

/** Speaks USI on standard input and output until `quit` or the end of the input. `inStyle` wraps the plain search. */
export async function runEngine(inStyle = (plain: MoveSource) => plain): Promise<void> {
  const thread = new SearchThread();
  const session = new UsiSession(
    inStyle({
      name: 'Kiryoku',
      ready: thread.ready,
      think: thread.think.bind(thread),
      solveMate: thread.solveMate.bind(thread),
    }),
  );
  for await (const line of createInterface({ input: process.stdin })) {
    if (!session.receive(line)) break;
  }
  await session.finish();
  await thread.close();
  process.stdin.destroy();
}
