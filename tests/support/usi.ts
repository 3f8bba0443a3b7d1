import { createInterface } from 'node:readline';
import { execa } from 'execa';

/** The built-in engine as a program would run it. */
export function startEngine(...args: string[]) {
  const child = execa(process.execPath, ['dist/cli/main.js', 'engine', ...args], { buffer: false, reject: false });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (...commands: string[]) => child.stdin.write(`${commands.join('\n')}\n`);

  /** Every line up to and including the first that starts with `last`. */
  async function until(last: string) {
    const seen: string[] = [];
    while (!seen.at(-1)?.startsWith(last)) {
      const { value, done } = await lines.next();
      if (done) throw new Error(`The engine ended after: ${seen.join('\n')}`);
      seen.push(value);
    }
    return seen;
  }

  function ask(last: string, ...commands: string[]) {
    send(...commands);
    return until(last);
  }
  return { child, send, until, ask };
}
