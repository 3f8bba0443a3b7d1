import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

export const TIME_UP = Symbol('time up');

/** Lines from standard input, whether a person types them or a pipe brings them all at once. */
export class Prompter {
  readonly #readline;
  readonly #lines: AsyncIterator<string>;
  #isClosed = false;

  constructor(signal: AbortSignal) {
    const output = process.stdin.isTTY ? process.stderr : undefined;
    this.#readline = createInterface({ input: process.stdin, output, signal, crlfDelay: Infinity })
      // Readline takes Ctrl-C for itself while it has the terminal.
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
