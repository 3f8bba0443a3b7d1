import { EngineProcess } from './engine-process.ts';
import { unknownOption } from './errors.ts';
import type { EngineProfile } from './profile.ts';
import { makeGo, makePosition, parseOption } from './protocol.ts';
import { readResult } from './result.ts';
import { playUsi, positionAfter } from './rules.ts';
import type { SearchRequest, SearchResult } from './search.ts';

/** USI lets these be set on an engine that does not list them. */
const IMPLICIT_OPTIONS = ['USI_Hash', 'USI_Ponder'];
const MULTI_PV_NAMES = ['USI_MultiPV', 'MultiPV'];

export interface Leniency {
  /** Multiplies the profile's deadline. */
  patience?: number;
  trimLines?: boolean;
}

const makeSetOption = (name: string, value: string) => `setoption name ${name} value ${value}`;

/** Speaks USI to one engine, a search at a time. After an EngineFault, close it and make another. */
export class UsiClient {
  readonly #profile: EngineProfile;
  readonly #process: EngineProcess;
  /** Every option's value between searches: the profile's, or else the engine's default. */
  readonly #baseline = new Map<string, string>();
  /** What the last search changed. */
  #overrides = new Map<string, string>();
  #started: Promise<void> | undefined;

  constructor(profile: EngineProfile) {
    this.#profile = profile;
    this.#process = new EngineProcess(profile.command, profile.folder);
  }

  get alive(): boolean {
    return this.#process.alive;
  }

  /** Resolves once the engine has taken the profile's options and is ready. */
  start(): Promise<void> {
    this.#started ??= this.#greet();
    return this.#started;
  }

  async search(request: SearchRequest, { patience = 1, trimLines = false }: Leniency = {}): Promise<SearchResult> {
    const { searchSeconds, clock, pawnValue } = this.#profile;
    const position = positionAfter(request);
    const illegal = request.searchMoves?.find((usi) => !playUsi(position.clone(), usi));
    if (illegal !== undefined) throw new TypeError(`Not a legal move: ${JSON.stringify(illegal)}`);
    const go = makeGo(request, this.#profile);
    await this.start();

    // Some engines forget the last search at `usinewgame`, and others, such as YaneuraOu, at `isready`.
    const deadline = searchSeconds * 1000 * patience;
    this.#override(this.#optionsFor(request));
    await this.#process.ask(['isready'], 'readyok', deadline);

    const { milliseconds = 0 } = request.limit;
    const commands = ['usinewgame', makePosition(request), go];
    const answer = this.#process.ask(commands, 'bestmove', deadline + milliseconds);
    const stop = () => this.#process.send(['stop']);
    const timer = clock === 'stop' && milliseconds > 0 ? setTimeout(stop, milliseconds) : undefined;
    const output = await answer.finally(() => clearTimeout(timer));
    return readResult(output, { position, request, pawnValue, trimLines });
  }

  close(): Promise<void> {
    return this.#process.kill();
  }

  async #greet(): Promise<void> {
    const deadline = this.#profile.startSeconds * 1000;
    for (const line of await this.#process.ask(['usi'], 'usiok', deadline)) {
      const option = parseOption(line);
      if (option) this.#baseline.set(...option);
    }
    const commands = Object.entries(this.#profile.options).map(([name, value]) => {
      if (!IMPLICIT_OPTIONS.includes(name)) this.#baselineOf(name);
      this.#baseline.set(name, String(value));
      return makeSetOption(name, String(value));
    });
    if (this.#profile.depthOption) this.#baselineOf(this.#profile.depthOption);
    await this.#process.ask([...commands, 'isready'], 'readyok', deadline);
  }

  #baselineOf(name: string): string {
    const value = this.#baseline.get(name);
    if (value === undefined) throw unknownOption(this.#profile, name, [...this.#baseline.keys()]);
    return value;
  }

  #optionsFor({ options = {}, multiPv = 1, limit }: SearchRequest): Map<string, string> {
    const wanted = new Map(Object.entries(options).map(([name, value]) => [name, String(value)]));
    if (multiPv > 1) wanted.set(MULTI_PV_NAMES.find((name) => this.#baseline.has(name)) ?? 'MultiPV', String(multiPv));
    if (limit.depth && this.#profile.depthOption) wanted.set(this.#profile.depthOption, String(limit.depth));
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
