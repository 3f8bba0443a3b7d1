import { analyseGame } from '../analysis/analyse-game.ts';
import { formatLine } from '../kifu/notation.ts';
import { TEXT } from '../language.ts';
import { Stopwatch } from '../play/clock.ts';
import {
  abandonMatch,
  gameOf,
  hasMemberMoved,
  loseMatch,
  type Match,
  newMatch,
  owesReply,
  positionOf,
  secondsAllowed,
} from '../play/match.ts';
import { badMove } from '../play/refusals.ts';
import { readRequest } from '../play/request.ts';
import { type AskedTerms, agreeTerms } from '../play/terms.ts';
import { type Action, act, type Engines, reply } from '../play/turns.ts';
import {
  describeClock,
  describeHelp,
  describeLastMoves,
  describeOutcome,
  describeTerms,
  describeTurn,
  writeMove,
} from '../play/wording.ts';
import { Refusal } from '../refusal.ts';
import { type PieceStyle, USUAL_NOTATION, type View } from '../report/view.ts';
import type { Settings } from '../settings.ts';
import { reportLines } from './lines.ts';
import { openLineup } from './lineup.ts';
import { boardLines } from './play-board.ts';
import { Prompter, TIME_UP } from './play-input.ts';
import { withProgress } from './progress.ts';
import { openSearcher } from './searcher.ts';
import { print, warn } from './terminal.ts';

export interface PlayOptions extends AskedTerms {
  pieces: PieceStyle;
  out?: string;
}

/** A match in the terminal, from its first board to its last. */
class Sitting {
  #stopwatch = new Stopwatch();

  constructor(
    private match: Match,
    private readonly view: View,
    private readonly prompter: Prompter,
    private readonly engines: Engines,
  ) {}

  async play(): Promise<Match> {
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
    const clock = describeClock(match, this.#stopwatch.seconds, language);
    const state = match.outcome
      ? [describeOutcome(match, language)]
      : [describeTurn(match, language), clock ?? []].flat();
    print(
      '',
      ...boardLines(match, view),
      ...describeLastMoves(match, language),
      ...describeHelp(match, language),
      ...state,
    );
  }

  /** Asks until the member does something that the rules allow. */
  async #takeTurn(): Promise<Match> {
    for (let line = await this.#ask(); ; ) {
      if (line === TIME_UP) return loseMatch(this.match, 'time');
      if (line === null || /^(quit|exit|終了)$/i.test(line)) return abandonMatch(this.match);
      try {
        const next = line === '' ? await this.#ask() : await this.#interpret(line);
        if (next && typeof next === 'object') return await act(this.match, next, this.#stopwatch.seconds, this.engines);
        line = next;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        warn(error.text[this.view.language]);
        line = await this.#ask();
      }
    }
  }

  /** An action, or else what the member said when a question was put to them. */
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
    // Input that ends with the word has nobody left to ask.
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

async function report(match: Match, view: View, { searcher, ticket }: Engines, out?: string): Promise<void> {
  const game = gameOf(match, view.language);
  const usis = game.moves.map(({ usi }) => usi);
  print('', formatLine(positionOf(match, 0), usis, view.notation));
  const report = await withProgress(TEXT.terminal.analysing[view.language], (onProgress) =>
    analyseGame(game, searcher, { ...ticket, priority: 'report' }, onProgress),
  );
  print('', ...reportLines(report, view));
  if (out !== undefined) print(await (await import('./save.ts')).saveReport(out, 'match', report, view));
}

/** `kiryoku play`. A match that the input leaves unfinished is reported as interrupted. */
export async function play(options: PlayOptions, settings: Settings, signal: AbortSignal): Promise<void> {
  const { language } = settings;
  const terms = agreeTerms(options);
  const view: View = { language, notation: USUAL_NOTATION[language], pieces: options.pieces, viewpoint: terms.side };
  const lineup = openLineup(settings);
  const searcher = openSearcher(settings);
  const engines: Engines = { searcher, lineup, ticket: { owner: 'terminal', priority: 'match', signal } };
  const prompter = new Prompter(signal);
  try {
    await searcher.check();
    const start = newMatch(terms, TEXT.match.you[language]);
    const match = await new Sitting(start, view, prompter, engines).play();
    prompter.close();
    if (hasMemberMoved(match)) await report(match, view, engines, options.out);
  } finally {
    prompter.close();
    await Promise.all([searcher.close(), lineup.close()]);
  }
}
