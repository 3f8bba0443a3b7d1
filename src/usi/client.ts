import { playUsi, positionAfter } from '../shogi/rules.ts';
import { EngineProcess } from './engine-process.ts';
import { unknownOption } from './errors.ts';
import type { EngineProfile } from './profile.ts';
import { makeGo, makePosition, parseOption, readResult, salvage } from './protocol.ts';
import type { SearchRequest, SearchResult } from './search.ts';

/** USI lets these be set on an engine that does not list them. */
const IMPLICIT_OPTIONS = ['USI_Hash', 'USI_Ponder'];
const MULTI_PV_NAMES = ['USI_MultiPV', 'MultiPV'];
const MAX_DOUBLINGS = 5;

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
    const { searchSeconds, pawnValue } = this.#profile;
    const position = positionAfter(request);
    const illegal = request.searchMoves?.find((usi) => !playUsi(position.clone(), usi));
    if (illegal !== undefined) throw new TypeError(`Not a legal move: ${JSON.stringify(illegal)}`);
    await this.start();
    this.#override(this.#optionsFor(request));
    const output = await this.#think(request, searchSeconds * 1000 * patience, MAX_DOUBLINGS);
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

  /** An engine whose time runs out before it has any line is no faulty one: it is asked again, with twice the time. */
  async #think(request: SearchRequest, deadline: number, doublings: number): Promise<string[]> {
    const commands = ['usinewgame', makePosition(request), makeGo(request, this.#profile)];
    // Some engines forget the last search at `usinewgame`, and others, such as YaneuraOu, at `isready`.
    await this.#process.ask(['isready'], 'readyok', deadline);
    const { milliseconds } = request.limit;
    if (!milliseconds) return this.#process.ask(commands, 'bestmove', deadline);

    let isTimeUp = false;
    const timer = setTimeout(() => {
      isTimeUp = true;
      if (this.#profile.clock === 'stop') this.#process.send(['stop']);
    }, milliseconds);
    const answer = this.#process.ask(commands, 'bestmove', deadline + milliseconds);
    const output = await answer.finally(() => clearTimeout(timer));
    const usable = isTimeUp ? salvage(output) : output;
    if (usable || doublings === 0) return usable ?? output;
    const limit = { ...request.limit, milliseconds: 2 * milliseconds };
    return this.#think({ ...request, limit }, deadline, doublings - 1);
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
