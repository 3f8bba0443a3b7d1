// One engine: the USI conversation with it, and then the child process that it runs in.
import { execa } from 'execa';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { playUsi, positionAfter } from '../shogi/rules.ts';
import { EngineFault } from './errors.ts';
import type { EngineProfile } from './profile.ts';
import { makeGo, makePosition, parseOption, readResult, usableOutput } from './protocol.ts';
import type { SearchRequest, SearchResult } from './search.ts';

/** USI lets these be set on an engine that does not list them. */
const IMPLICIT_OPTIONS = ['USI_Hash', 'USI_Ponder'];
const MULTI_PV_NAMES = ['USI_MultiPV', 'MultiPV'];
/** Without it, YaneuraOu cannot search a move that declines a promotion, as members' moves sometimes do. */
const ALL_MOVES_OPTION = 'GenerateAllLegalMoves';
const MAX_DOUBLINGS = 5;

export interface RetryOptions {
  /** Multiplies the profile's deadline. */
  deadlineFactor?: number;
  /** Cut a line at an illegal move after its first, rather than reject the search. */
  trimLines?: boolean;
}

const makeSetOption = (name: string, value: string) => `setoption name ${name} value ${value}`;

/** Speaks USI to one engine, a search at a time. After an EngineFault, close it and make another. */
export class UsiClient {
  readonly #process: EngineProcess;
  /** Every option's value between searches: the profile's, or else the engine's default. */
  readonly #baseline = new Map<string, string>();
  /** What the last search changed. */
  #overrides = new Map<string, string>();
  #started: Promise<void> | undefined;
  /** An engine may still print something after a `stop` that crossed with its `bestmove`. */
  #wasStopped = false;

  constructor(private readonly profile: EngineProfile) {
    this.#process = new EngineProcess(profile.command, profile.folder);
  }

  get alive(): boolean {
    return this.#process.alive;
  }

  /** Resolves once the engine has taken the profile's options and is ready. */
  start(): Promise<void> {
    this.#started ??= this.#handshake();
    return this.#started;
  }

  async search(
    request: SearchRequest,
    { deadlineFactor = 1, trimLines = false }: RetryOptions = {},
  ): Promise<SearchResult> {
    const { searchSeconds, pawnValue } = this.profile;
    const position = positionAfter(request);
    const illegal = request.searchMoves?.find((usi) => !playUsi(position.clone(), usi));
    if (illegal !== undefined) throw new TypeError(`Not a legal move: ${JSON.stringify(illegal)}`);
    await this.start();
    this.#override(this.#optionsFor(request));
    const output = await this.#go(request, searchSeconds * 1000 * deadlineFactor, MAX_DOUBLINGS);
    return readResult(output, { position, request, pawnValue, trimLines });
  }

  close(): Promise<void> {
    return this.#process.kill();
  }

  async #handshake(): Promise<void> {
    const deadline = this.profile.startSeconds * 1000;
    for (const line of await this.#process.ask(['usi'], 'usiok', deadline)) {
      const option = parseOption(line);
      if (option) this.#baseline.set(...option);
    }
    const options = {
      ...(this.#baseline.has(ALL_MOVES_OPTION) && { [ALL_MOVES_OPTION]: true }),
      ...this.profile.options,
    };
    const commands = Object.entries(options).map(([name, value]) => {
      if (!IMPLICIT_OPTIONS.includes(name)) this.#baselineOf(name);
      this.#baseline.set(name, String(value));
      return makeSetOption(name, String(value));
    });
    if (this.profile.depthOption) this.#baselineOf(this.profile.depthOption);
    await this.#process.ask([...commands, 'isready'], 'readyok', deadline);
  }

  /** If the time runs out before the engine has any line, that is not a fault: it is asked again with twice the time. */
  async #go(request: SearchRequest, deadline: number, doublings: number): Promise<string[]> {
    const commands = ['usinewgame', makePosition(request), makeGo(request, this.profile)];
    if (this.#wasStopped || this.profile.isreadyEachSearch) await this.#process.ask(['isready'], 'readyok', deadline);
    this.#wasStopped = false;
    const { milliseconds } = request.limit;
    if (!milliseconds) return this.#process.ask(commands, 'bestmove', deadline);

    let isTimeUp = false;
    const timer = setTimeout(() => {
      isTimeUp = true;
      this.#wasStopped = this.profile.clock === 'stop';
      if (this.#wasStopped) this.#process.send(['stop']);
    }, milliseconds);
    const answer = this.#process.ask(commands, 'bestmove', deadline + milliseconds);
    const output = await answer.finally(() => clearTimeout(timer));
    const usable = isTimeUp ? usableOutput(output) : output;
    if (usable || doublings === 0) return usable ?? output;
    const limit = { ...request.limit, milliseconds: 2 * milliseconds };
    return this.#go({ ...request, limit }, deadline, doublings - 1);
  }

  /** Refuses an option that the engine does not have. */
  #baselineOf(name: string): string {
    const value = this.#baseline.get(name);
    if (value !== undefined) return value;
    const known = [...this.#baseline.keys()];
    throw new Refusal('engine-unsupported', TEXT.engines.unknownOption(this.profile.name, name, known));
  }

  #optionsFor({ options = {}, multiPv = 1, limit }: SearchRequest): Map<string, string> {
    const wanted = new Map(Object.entries(options).map(([name, value]) => [name, String(value)]));
    if (multiPv > 1) wanted.set(MULTI_PV_NAMES.find((name) => this.#baseline.has(name)) ?? 'MultiPV', String(multiPv));
    if (limit.depth && this.profile.depthOption) wanted.set(this.profile.depthOption, String(limit.depth));
    return wanted;
  }

  /** Sets these options and undoes the last search's, sending only what changes. */
  #override(wanted: Map<string, string>): void {
    const commands = [...new Set([...this.#overrides.keys(), ...wanted.keys()])].flatMap((name) => {
      const baseline = this.#baselineOf(name);
      const value = wanted.get(name) ?? baseline;
      return value === (this.#overrides.get(name) ?? baseline) ? [] : [makeSetOption(name, value)];
    });
    if (commands.length > 0) this.#process.send(commands);
    this.#overrides = wanted;
  }
}

const MAX_LINE_LENGTH = 64 * 1024;
/** For one exchange. A deep search with a line for every legal move prints a few megabytes. */
const MAX_OUTPUT_LENGTH = 32 * 1024 * 1024;
const KEPT_ERROR_LENGTH = 300;
/** Any other line on standard output may be a complaint: YaneuraOu prints its errors there. */
const PROTOCOL_LINE = /^(?:(?:id|option|usiok|readyok|bestmove|checkmate|info(?! string))(?: |$)|$)/;

const SECRET = /^(DISCORD|REDIS)_|TOKEN|SECRET|PASSWORD/i;

/** Windows has no process groups, and there Node itself ends its children when it dies. */
const HAS_GROUPS = process.platform !== 'win32';

function childOptions() {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET.test(name)));
  // For a child that is not detached, execa's `cleanup` would kill it and this process at the first Ctrl-C.
  return { env, extendEnv: false, detached: HAS_GROUPS, cleanup: false, buffer: false, reject: false } as const;
}

/**
 * A hung engine never notices that its input has closed, and a bot that is killed outright runs no handler.
 * So a shell waits on a pipe from the bot, and kills the engine's process group when that pipe closes.
 */
function startWatchdog(group: number) {
  const script = 'read -r _; kill -s KILL -- "-$1"';
  const options = { ...childOptions(), stdout: 'ignore', stderr: 'ignore' } as const;
  return execa('/bin/sh', ['-c', script, 'watchdog', String(group)], options);
}

/** Owns one child process that reads and writes lines. After any fault it is killed, and cannot be used again. */
class EngineProcess {
  readonly #child;
  readonly #exited: Promise<unknown>;
  #fault: EngineFault | undefined;
  #onLine: ((line: string) => void) | undefined;
  #onFault: ((fault: EngineFault) => void) | undefined;
  #partialLine = '';
  #outputLength = 0;
  #errorOutput = '';
  /** What it has printed on standard output, besides USI, since it was last asked something. */
  #remarks = '';

  constructor([program, ...args]: readonly [string, ...string[]], cwd: string) {
    const child = execa(program, args, { ...childOptions(), cwd });
    const watchdog = HAS_GROUPS && child.pid ? startWatchdog(child.pid) : undefined;
    this.#child = child;
    // The watchdog then kills whatever a wrapper script started.
    child.once('exit', () => watchdog?.stdin.end());
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.#read(chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.#errorOutput = (this.#errorOutput + chunk).slice(-KEPT_ERROR_LENGTH);
    });
    this.#exited = child.then(({ code, signal, exitCode }) => {
      if (child.pid === undefined) this.#fail(code === 'ENOENT' ? `was not found at ${program}` : `gave ${code}`);
      else this.#fail(`stopped with ${signal ?? `exit code ${exitCode}`}${this.#lastWords()}`);
      return watchdog;
    });
  }

  get alive(): boolean {
    return this.#fault === undefined;
  }

  send(commands: readonly string[]): void {
    if (commands.some((command) => /\p{Cc}/u.test(command))) throw new TypeError('A USI command must be one line');
    if (this.alive) this.#child.stdin.write(`${commands.join('\n')}\n`);
  }

  /** Sends commands, and gives the lines that follow, up to and including the one whose first word is `lastWord`. */
  async ask(commands: readonly string[], lastWord: string, milliseconds: number): Promise<string[]> {
    if (this.#fault) throw this.#fault;
    this.send(commands);
    this.#outputLength = 0;
    this.#remarks = '';
    const late = () => this.#fail(`gave no "${lastWord}" in ${milliseconds / 1000} s${this.#lastWords()}`);
    const deadline = setTimeout(late, milliseconds);
    const lines: string[] = [];
    return new Promise<string[]>((resolve, reject) => {
      this.#onFault = reject;
      this.#onLine = (line) => {
        lines.push(line);
        if (line !== lastWord && !line.startsWith(`${lastWord} `)) return;
        this.#onLine = undefined;
        resolve(lines);
      };
    }).finally(() => clearTimeout(deadline));
  }

  /** An engine holds nothing worth saving, so it is not asked to quit first. */
  async kill(): Promise<void> {
    this.#fail('was shut down');
    await this.#exited;
  }

  #read(chunk: string): void {
    const lines = (this.#partialLine + chunk).split('\n');
    this.#partialLine = lines.pop() ?? '';
    this.#outputLength += chunk.length;
    if (this.#outputLength > MAX_OUTPUT_LENGTH || this.#partialLine.length > MAX_LINE_LENGTH) {
      this.#partialLine = '';
      this.#fail('printed without end');
    }
    for (const line of lines.map((each) => each.trim())) {
      this.#noteRemark(line);
      this.#onLine?.(line);
    }
  }

  #noteRemark(line: string): void {
    if (PROTOCOL_LINE.test(line)) return;
    this.#remarks = `${this.#remarks} ${line.replace(/^info string/, '')}`.slice(-KEPT_ERROR_LENGTH);
  }

  /** The end of a fault's message, quoting any complaint. */
  #lastWords(): string {
    this.#noteRemark(this.#partialLine.trim());
    const words = `${this.#remarks} ${this.#errorOutput}`.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    return words && `, saying "${words}"`;
  }

  #fail(what: string): void {
    if (this.#fault) return;
    this.#fault = new EngineFault(what);
    this.#child.kill('SIGKILL');
    this.#onLine = undefined;
    this.#onFault?.(this.#fault);
  }
}
