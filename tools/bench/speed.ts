// Sets the built-in engine's speed against a peer's, and checks how its memory and a report's time scale.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { execa } from 'execa';
import { analyseGame } from '../../src/analysis/game/analyse.ts';
import { EnginePool } from '../../src/usi/pool.ts';
import { type EngineProfile, loadProfile } from '../../src/usi/profile.ts';
import { run, wholeNumber } from '../support/command.ts';
import { measureCpu } from '../support/cpu.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';

interface Options {
  peer: string;
  games: number;
  nodes: number;
}

/** The pool does not pass on node counts or a process's memory, so this speaks to the engine itself. */
async function searchAll({ command: [program, ...args], folder }: EngineProfile, positions: string[][], nodes: number) {
  const child = execa(program, args, { cwd: folder, buffer: false, timeout: 1_800_000 });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(command: string, last: string): Promise<string> {
    child.stdin.write(`${command}\n`);
    let output = '';
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(last)) return output;
      output += `${line.value}\n`;
    }
    throw new Error(`${program} ended early`);
  }
  await ask('usi\nisready', 'readyok');
  let searched = 0;
  for (const moves of positions) {
    const output = await ask(`position startpos moves ${moves.join(' ')}\ngo nodes ${nodes}`, 'bestmove');
    searched += Number([...output.matchAll(/ nodes (\d+)/g)].at(-1)?.[1]);
  }
  const megabytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
  child.stdin.end('quit\n');
  await child;
  return { searched, megabytes };
}

async function printSpeeds(games: string[][], { peer, nodes }: Options): Promise<void> {
  const positions = games.flatMap((moves) => [0.2, 0.4, 0.6, 0.8].map((part) => moves.slice(0, part * moves.length)));
  console.log(`${positions.length} positions, ${nodes} nodes each; CPU time includes starting.`);
  const speeds: number[] = [];
  for (const profile of ['kiryoku', peer].map(loadProfile)) {
    const { result, childSeconds } = await measureCpu(() => searchAll(profile, positions, nodes));
    const speed = result.searched / childSeconds;
    speeds.push(speed);
    console.log(
      `  ${profile.name}: ${Math.round(speed)} nodes a CPU second, at most ${result.megabytes.toFixed(0)} MB`,
    );
  }
  console.log(`  Ratio: ${speeds.reduce((ours, theirs) => ours / theirs).toFixed(2)}`);
}

async function printScaling(path: string): Promise<void> {
  const games = readRecords(path, GAME_RECORD).map(({ moves }) => moves);
  console.log('A report, by the length of the game:');
  for (const plies of [60, 120, 240]) {
    const chosen = games.filter((moves) => Math.abs(moves.length - plies) <= plies / 10).slice(0, 720 / plies);
    const { childSeconds, ownSeconds } = await measureCpu(async () => {
      const pool = new EnginePool(loadProfile('kiryoku'), { size: 1, cacheBytes: 0 });
      for (const moves of chosen) await analyseGame(gameOf(moves), pool, { owner: 'bench', priority: 'report' });
      await pool.close();
    });
    const seconds = (100 * (childSeconds + ownSeconds)) / chosen.flat().length;
    console.log(`  ${chosen.length} games of about ${plies} plies: ${seconds.toFixed(2)} CPU s per 100 plies`);
  }
}

await run(
  new Command('speed')
    .description("Measures the built-in engine's speed and memory. It needs Linux.")
    .argument('<games>', 'a file of games, such as professional.jsonl')
    .option('--peer <profile>', 'the engine to compare with', 'fairy-stockfish-native')
    .option('--games <n>', 'games to take four positions from', wholeNumber, 10)
    .option('--nodes <n>', 'nodes a position', wholeNumber, 200_000)
    .action(async (path: string, options: Options) => {
      const games = readRecords(path, GAME_RECORD).slice(0, options.games);
      await printSpeeds(
        games.map(({ moves }) => moves),
        options,
      );
      await printScaling(path);
    }),
);
