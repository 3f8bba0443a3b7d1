import { execa } from 'execa';
import { EngineFault } from './errors.ts';

const MAX_LINE_LENGTH = 64 * 1024;
/** For one exchange. A deep search with a line for every legal move prints a few megabytes. */
const MAX_OUTPUT_LENGTH = 32 * 1024 * 1024;
const KEPT_ERROR_LENGTH = 300;

const SECRET = /^(DISCORD|REDIS)_|TOKEN|SECRET|PASSWORD/i;

/** Windows has no process groups, and there Node itself ends its children when it dies. */
const HAS_GROUPS = process.platform !== 'win32';

function childOptions() {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET.test(name)));
  return { env, extendEnv: false, detached: HAS_GROUPS, buffer: false, reject: false } as const;
}

/**
 * A hung engine never notices that its input has closed, and a bot that is killed outright runs no handler.
 * So a shell waits on a pipe from the bot, and kills the engine's process group when that pipe closes.
 */
function startWatchdog(group: number) {
  const script = 'read -r _; kill -s KILL -- "-$1"';
  return execa('/bin/sh', ['-c', script, 'watchdog', String(group)], {
    ...childOptions(),
    stdout: 'ignore',
    stderr: 'ignore',
  });
}

/** Owns one child process that talks in lines. After any fault it is dead for good. */
export class EngineProcess {
  readonly #child;
  readonly #gone: Promise<unknown>;
  #fault: EngineFault | undefined;
  #listener: { hear(line: string): void; fail(fault: EngineFault): void } | undefined;
  #partialLine = '';
  #outputLength = 0;
  #errorOutput = '';

  constructor([program, ...args]: readonly [string, ...string[]], cwd: string) {
    const child = execa(program, args, { ...childOptions(), cwd });
    const watchdog = HAS_GROUPS && child.pid ? startWatchdog(child.pid) : undefined;
    this.#child = child;
    // Whatever a wrapper script started goes with it.
    child.once('exit', () => watchdog?.stdin.end());
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.#read(chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.#errorOutput = (this.#errorOutput + chunk).slice(-KEPT_ERROR_LENGTH);
    });
    this.#gone = child.then(({ code, signal, exitCode }) => {
      const said = this.#errorOutput.replace(/\s+/g, ' ').trim();
      if (child.pid === undefined) this.#fail(code === 'ENOENT' ? `was not found at ${program}` : `gave ${code}`);
      else this.#fail(`stopped with ${signal ?? `exit code ${exitCode}`}${said && `, saying "${said}"`}`);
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

  /** Sends commands, and gives the lines that follow, up to and with the one whose first word is `lastWord`. */
  ask(commands: readonly string[], lastWord: string, milliseconds: number): Promise<string[]> {
    return new Promise((resolve, reject) => {
      if (this.#fault) throw this.#fault;
      this.send(commands);
      const lines: string[] = [];
      const deadline = setTimeout(() => this.#fail(`gave no "${lastWord}" in ${milliseconds / 1000} s`), milliseconds);
      const finish = () => {
        clearTimeout(deadline);
        this.#listener = undefined;
      };
      this.#outputLength = 0;
      this.#listener = {
        hear(line) {
          lines.push(line);
          if (line !== lastWord && !line.startsWith(`${lastWord} `)) return;
          finish();
          resolve(lines);
        },
        fail(fault) {
          finish();
          reject(fault);
        },
      };
    });
  }

  /** An engine holds nothing worth saving, so it is not asked to quit first. */
  async kill(): Promise<void> {
    this.#fail('was shut down');
    await this.#gone;
  }

  #read(chunk: string): void {
    const lines = (this.#partialLine + chunk).split('\n');
    this.#partialLine = lines.pop() ?? '';
    this.#outputLength += chunk.length;
    if (this.#outputLength > MAX_OUTPUT_LENGTH || this.#partialLine.length > MAX_LINE_LENGTH) {
      this.#partialLine = '';
      this.#fail('printed without end');
    }
    for (const line of lines) this.#listener?.hear(line.trim());
  }

  #fail(what: string): void {
    if (this.#fault) return;
    this.#fault = new EngineFault(what);
    this.#child.kill('SIGKILL');
    this.#listener?.fail(this.#fault);
  }
}
