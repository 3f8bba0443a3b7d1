import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { analyseGame } from '../analysis/game/analyse.ts';
import { openExtraEngines, openSearcher } from '../app/engines.ts';
import type { Settings } from '../app/settings.ts';
import { TEXT } from '../locales/index.ts';
import {
  abandonMatch,
  type BotMatch,
  gameOf,
  hasMemberMoved,
  loseOnTime,
  newMatch,
  owesReply,
  positionOf,
  secondsAllowed,
} from '../play/match/match.ts';
import { type AskedTerms, agreeTerms, Stopwatch } from '../play/match/terms.ts';
import { type Action, act, badMove, type Engines, readRequest, reply } from '../play/match/turns.ts';
import { Refusal } from '../shared/refusal.ts';
import { formatLine, type PieceStyle, USUAL_NOTATION, type View } from '../shogi/notation.ts';
import {
  describeClock,
  describeHelp,
  describeLastMoves,
  describeOutcome,
  describeTerms,
  describeTurn,
  writeMove,
} from '../views/text/match.ts';
import { boardLines } from './board.ts';
import { reportLines } from './report-lines.ts';
import { print, warn, withProgress } from './terminal.ts';

const TIME_UP = Symbol('time up');

/** Lines from standard input, whether a person types them or a pipe brings them all at once. */
class Prompter {
  readonly #readline;
  readonly #lines: AsyncIterator<string>;
  #isClosed = false;

  constructor(signal: AbortSignal) {
    const output = process.stdin.isTTY ? process.stderr : undefined;
    this.#readline = createInterface({ input: process.stdin, output, signal, crlfDelay: Infinity })
      // Readline swallows Ctrl-C, so raise the signal again.
      .on('SIGINT', () => process.kill(process.pid, 'SIGINT'))
      .on('close', () => {
        this.#isClosed = true;
      });
    this.#lines = this.#readline[Symbol.asyncIterator]();
  }

  /** The next line, or null once the input has ended. */
  async ask(withinSeconds: number): Promise<string | null | typeof TIME_UP> {
    if (!this.#isClosed) this.#readline.prompt();
    const line = this.#lines.next().then(({ done, value }) => (done ? null : value.trim()));
    if (withinSeconds === Infinity) return line;
    const answered = new AbortController();
    const late = setTimeout(1000 * Math.max(0, withinSeconds), TIME_UP, { signal: answered.signal });
    return Promise.race([line, late]).finally(() => answered.abort());
  }

  close(): void {
    this.#readline.close();
    process.stdin.destroy();
  }
}

export interface PlayOptions extends AskedTerms {
  pieces: PieceStyle;
  out?: string;
}

/** A match in the terminal, from its first board to its last. */
class TerminalMatch {
  #stopwatch = new Stopwatch();

  constructor(
    private match: BotMatch,
    private readonly view: View,
    private readonly prompter: Prompter,
    private readonly engines: Engines,
  ) {}

  async play(): Promise<BotMatch> {
    const { language } = this.view;
    print(describeTerms(this.match, language), TEXT.terminal.howToPlay[language]);
    if (this.match.terms.opponent === 'classic') print(TEXT.terminal.howToExplain[language]);
    for (;;) {
      if (owesReply(this.match)) this.match = await reply(this.match, this.engines);
      this.#show();
      if (this.match.outcome) return this.match;
      const next = await this.#takeTurn();
      this.engines.ticket.signal?.throwIfAborted();
      if (next.moves.length !== this.match.moves.length) this.#stopwatch = new Stopwatch();
      this.match = next;
    }
  }

  #show(): void {
    const { match, view } = this;
    const { language } = view;
    print(
      '',
      ...boardLines(positionOf(match), view, match.moves.at(-1)?.usi),
      ...describeLastMoves(match, language),
      ...describeHelp(match, language),
    );
    print(match.outcome ? describeOutcome(match, language) : describeTurn(match, language));
    const clock = !match.outcome && describeClock(match, this.#stopwatch.seconds, language);
    if (clock) print(clock);
  }

  /** Asks until the member does something that the rules allow. */
  async #takeTurn(): Promise<BotMatch> {
    for (let line = await this.#ask(); ; ) {
      if (line === TIME_UP) return loseOnTime(this.match);
      if (line === null || /^(quit|exit|終了)$/i.test(line)) return abandonMatch(this.match);
      try {
        const next = line === '' ? await this.#ask() : await this.#interpret(line);
        const turn = { side: this.match.terms.side, seconds: this.#stopwatch.seconds };
        if (next && typeof next === 'object') return await act(this.match, { ...next, ...turn }, this.engines);
        line = next;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        warn(error.text[this.view.language]);
        line = await this.#ask();
      }
    }
  }

  /** An action, or the member's answer to a follow-up question, which is then read as a new line. */
  async #interpret(line: string): Promise<Action | string | null | typeof TIME_UP> {
    const { match } = this;
    const { language } = this.view;
    const request = readRequest(match, line);
    if (request.kind === 'illegal' || request.kind === 'unreadable') throw badMove(line, request);
    if (request.kind === 'ambiguous') {
      const listed = request.choices.map((usi, index) => `  ${index + 1}) ${writeMove(match, usi, language)}`);
      print(TEXT.match.whichMove[language], ...listed);
      const answer = await this.#ask();
      return (typeof answer === 'string' && request.choices[Number(answer.normalize('NFKC')) - 1]) || answer;
    }
    if (request.kind !== 'resign') return request;
    print(`${TEXT.match.resignQuestion[language]} (y/n)`);
    const answer = await this.#ask();
    // Piped input may end with `resign`, and cannot confirm it.
    if (answer === null) return request;
    if (answer === TIME_UP) return answer;
    const plain = answer.normalize('NFKC');
    if (/^(y|yes|はい)$/i.test(plain)) return request;
    return /^(n|no|いいえ)$/i.test(plain) ? { kind: 'board' } : answer;
  }

  /** The clock runs only here. */
  async #ask() {
    this.#stopwatch.setRunning(true);
    const line = await this.prompter.ask(secondsAllowed(this.match) + 1 - this.#stopwatch.seconds);
    this.#stopwatch.setRunning(false);
    return line;
  }
}

async function report(match: BotMatch, view: View, { searcher, ticket }: Engines, out?: string): Promise<void> {
  const game = gameOf(match, view.language);
  const usis = game.moves.map(({ usi }) => usi);
  print('', formatLine(positionOf(match, 0), usis, view.notation));
  const report = await withProgress(TEXT.terminal.analysing[view.language], (onProgress) =>
    analyseGame(game, searcher, { ...ticket, priority: 'report' }, onProgress),
  );
  print('', ...reportLines(report, view.viewpoint, view));
  if (out !== undefined)
    print(await (await import('./save.ts')).saveReport(out, 'match', report, view, view.viewpoint));
}

/** `kiryoku play`. A match that the input leaves unfinished is reported as interrupted. */
export async function play(options: PlayOptions, settings: Settings, signal: AbortSignal): Promise<void> {
  const { language } = settings;
  const terms = agreeTerms(options);
  const view: View = { language, notation: USUAL_NOTATION[language], pieces: options.pieces, viewpoint: terms.side };
  const extraEngines = openExtraEngines(settings);
  const searcher = openSearcher(settings);
  const engines: Engines = { searcher, extraEngines, ticket: { owner: 'terminal', priority: 'match', signal } };
  const prompter = new Prompter(signal);
  try {
    await searcher.check();
    const start = newMatch(terms, TEXT.match.you[language]);
    const match = await new TerminalMatch(start, view, prompter, engines).play();
    prompter.close();
    if (hasMemberMoved(match)) await report(match, view, engines, options.out);
  } finally {
    prompter.close();
    await Promise.all([searcher.close(), extraEngines.close()]);
  }
}
