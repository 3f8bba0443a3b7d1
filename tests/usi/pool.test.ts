import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadProfile } from '../../src/usi/profile.ts';
import {
  isRunning,
  poolOf,
  readLog,
  requestAfter,
  SCRIPTED,
  scriptedPool,
  TICKET,
  temporaryFolder,
} from '../support/engines.ts';

const PATIENTLY = { timeout: 60_000, interval: 50 };
const HANGING_BISHOP = '7g7f 3c3d 7i6h';
const TAKES_BISHOP = { bestMove: '2b8h+', lines: [{ score: { kind: 'cp', cp: 1600 }, pv: ['2b8h+'] }] };

const searchesIn = (log) => log().commands.filter((command) => command.startsWith('go '));

describe('searching', () => {
  test('engines start as they are needed, share the work, and end on closing', async () => {
    const { pool, log } = scriptedPool({ size: 2 });
    expect(await pool.search(requestAfter(HANGING_BISHOP), TICKET)).toEqual(TAKES_BISHOP);
    await pool.search(requestAfter(''), TICKET);
    expect(log().pids).toHaveLength(1);
    await Promise.all(['1g1f', '2g2f', '3g3f'].map((move) => pool.search(requestAfter(move), TICKET)));
    expect(log().pids.filter(isRunning)).toHaveLength(2);

    const unfinished = Promise.allSettled(['4g4f', '5g5f', '6g6f'].map((m) => pool.search(requestAfter(m), TICKET)));
    await pool.close();
    expect((await unfinished).map(({ reason }) => reason.code)).toEqual(Array(3).fill('engines-closed'));
    expect(log().pids.filter(isRunning)).toEqual([]);
    await expect(pool.check()).rejects.toThrow('shutting down');
  });

  test('each search starts a new game, and an equal one is not run again', async () => {
    const { pool, log } = scriptedPool();
    const search = (moves) => pool.search(requestAfter(moves), TICKET);
    const [first] = await Promise.all([search(HANGING_BISHOP), search(HANGING_BISHOP), search('')]);
    first.lines.length = 0;
    expect(await search(HANGING_BISHOP)).toEqual(TAKES_BISHOP);
    const words = log().commands.map((command) => command.split(' ')[0]);
    expect(words.join(' ')).toBe('isready usinewgame position go usinewgame position go');
  });

  test('options, multiPv and searchMoves last for one search', async () => {
    const { pool } = scriptedPool({ options: { Bonus: 7 }, cacheBytes: 0 });
    const search = (extra) => pool.search(requestAfter(HANGING_BISHOP, extra), TICKET);
    const usual = await search({});
    expect(usual.lines).toMatchObject([{ score: { cp: 1607 } }]);
    const special = await search({ options: { Bonus: 30 }, multiPv: 3, searchMoves: ['1c1d', '9c9d'] });
    expect(special.lines.map(({ score, pv }) => `${pv} ${score.cp}`).sort()).toEqual(['1c1d 30', '9c9d 30']);
    await expect(search({ options: { Bonus: 1, Bogus: 1 } })).rejects.toThrow(/no option "Bogus".*Bonus/);
    expect(await search({})).toEqual(usual);
  });

  test('a match goes ahead, owners take turns, and an aborted search leaves the queue', async () => {
    const { pool, log } = scriptedPool();
    const search = (nodes, ticket) => pool.search(requestAfter('', { limit: { nodes } }), { ...TICKET, ...ticket });
    const controller = new AbortController();
    const searches = [
      ...[1, 2, 3, 4].map((nodes) => search(nodes, { owner: 'a' })),
      ...[5, 6].map((nodes) => search(nodes, { owner: 'b' })),
      search(7, { priority: 'match' }),
    ];
    const aborted = search(8, { signal: controller.signal });
    controller.abort(new Error('withdrawn'));
    await expect(aborted).rejects.toThrow('withdrawn');
    await Promise.all(searches);
    expect(searchesIn(log)).toEqual([1, 7, 2, 5, 3, 6, 4].map((nodes) => `go nodes ${nodes}`));
  });

  test('an engine that has no line when its time is up gets twice the time, and is kept', async () => {
    const { pool, log, faults } = scriptedPool({ options: { Fault: 'no-score', Delay: 200 } });
    expect(await pool.search(requestAfter(HANGING_BISHOP, { limit: { milliseconds: 1 } }), TICKET)).toEqual(
      TAKES_BISHOP,
    );
    expect(searchesIn(log)).toEqual([1, 2].map((time) => `go btime 0 wtime 0 byoyomi ${time}`));
    expect(faults).toEqual([]);
  });

  test('an engine that was sent `stop` is waited for before the next search', async () => {
    const { pool, log } = scriptedPool({ options: { Delay: 200 }, profile: { clock: 'stop' } });
    await pool.search(requestAfter('', { limit: { milliseconds: 1 } }), TICKET);
    for (const moves of ['1g1f', '2g2f']) await pool.search(requestAfter(moves), TICKET);
    const words = log().commands.map((command) => command.split(' ')[0]);
    expect(words.join(' ')).toBe(
      'setoption isready usinewgame position go stop isready usinewgame position go usinewgame position go',
    );
  });

  test('text cannot become a command', async () => {
    const { pool, log } = scriptedPool();
    const attempts = [
      { moves: ['7g7f\nquit'] },
      { searchMoves: ['7g7f\nquit'] },
      { initialSfen: `${requestAfter().initialSfen}\nquit` },
      { options: { Bonus: '1\nquit' } },
      { limit: { nodes: '1\nquit' } },
    ];
    for (const extra of attempts) await expect(pool.search(requestAfter('', extra), TICKET)).rejects.toThrow(TypeError);
    expect(await pool.search(requestAfter(HANGING_BISHOP), TICKET)).toEqual(TAKES_BISHOP);
    expect(log().commands).not.toContain('quit');
  });
});

describe('a faulty engine', () => {
  test.each([
    ['crash', /stopped with SIGKILL/],
    ['illegal-move', /illegal move "5e5e"/],
    ['illegal-line', /line with the illegal move 5e5e/],
    ['no-score', /no score/],
    ['false-win', /declared a win/],
    ['flood', /without end/],
    ['endless-line', /without end/],
  ])('is replaced after %s, and the search is run again', async (Fault, message) => {
    const { pool, faults, log } = scriptedPool({ options: { Fault }, once: true });
    expect(await pool.search(requestAfter(HANGING_BISHOP), TICKET)).toEqual(TAKES_BISHOP);
    expect(faults).toEqual([expect.stringMatching(message)]);
    expect(log().pids.map(isRunning)).toEqual([false, true]);
  });

  test('is given up on after three tries, and the pool goes on', async () => {
    const { pool, faults } = scriptedPool();
    const failing = pool.search(requestAfter('', { options: { Fault: 'crash' } }), TICKET);
    await expect(failing).rejects.toMatchObject({ code: 'engine-failed' });
    expect(faults).toHaveLength(3);
    expect(await pool.search(requestAfter(HANGING_BISHOP), TICKET)).toEqual(TAKES_BISHOP);
  });

  test('that always ends a line illegally has the line cut there', async () => {
    const { pool } = scriptedPool({ options: { Fault: 'illegal-line' } });
    expect((await pool.search(requestAfter(HANGING_BISHOP), TICKET)).lines[0].pv).toEqual(['2b8h+']);
  });
});

describe('an engine that cannot start', () => {
  const check = (changes) => poolOf({ ...loadProfile(SCRIPTED), ...changes }).check();

  test('is missing', () =>
    expect(check({ command: ['/no/such/engine'], install: 'apt-get install it' })).rejects.toThrow(
      'The engine Scripted cannot be started: it was not found at /no/such/engine. To install it: apt-get install it',
    ));

  test('does not speak USI', () =>
    expect(check({ command: ['cat'], startSeconds: 0.05 })).rejects.toThrow('gave no "usiok"'));

  test.each([
    [
      'info string no book\\nid name X\\ninfo depth 1\\n\\nError! no network',
      'exit 1',
      'code 1, saying "no book Error! no network"',
    ],
    ['\\033[31mbad\\r\\n', 'echo worse >&2; exit 2', 'code 2, saying "[31mbad worse"'],
    ['id name X\\n', 'exit 3', 'exit code 3. Check'],
    ['Press any key\\n', 'exec sleep 60', '"usiok" in 2 s, saying "Press any key"'],
  ])('is quoted after printing %s', (output, ending, message) =>
    expect(check({ command: ['sh', '-c', `printf '${output}'; ${ending}`], startSeconds: 2 })).rejects.toThrow(message),
  );

  test('lacks an option of its profile', () =>
    expect(check({ options: { USI_Hash: 1, Threds: 1 } })).rejects.toThrow('no option "Threds"'));

  test('is Fairy-Stockfish without its package', async () => {
    const launcher = join(temporaryFolder(), 'launcher.mjs');
    copyFileSync('engines/fairy-stockfish.mjs', launcher);
    vi.stubEnv('NODE_PATH', '');
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(check({ ...loadProfile('fairy-stockfish'), command: [process.execPath, launcher] })).rejects.toThrow(
      /is not installed.*npm install fairy-stockfish-nnue\.wasm/,
    );
  });

  test("was given the environment without the bot's secrets", async () => {
    vi.stubEnv('DISCORD_TOKEN', 'secret');
    vi.stubEnv('REDIS_URL', 'secret');
    vi.stubEnv('OMP_NUM_THREADS', '3');
    onTestFinished(() => vi.unstubAllEnvs());
    const command = ['sh', '-c', 'echo "[$DISCORD_TOKEN$REDIS_URL$OMP_NUM_THREADS]" >&2'];
    await expect(check({ command })).rejects.toThrow('saying "[3]"');
  });
});

test('a hung engine behind a wrapper script does not outlive a bot that is killed outright', async () => {
  const folder = temporaryFolder();
  const Log = join(folder, 'log');
  const scripted = loadProfile(SCRIPTED);
  const command = ['sh', '-c', '"$@"; true', 'wrapper', ...scripted.command];
  const profile = { ...scripted, command, options: { Log, Fault: 'hang' }, searchSeconds: 600 };
  const script = join(folder, 'bot.mjs');
  writeFileSync(
    script,
    `import { EnginePool } from ${JSON.stringify(resolve('src/usi/pool.ts'))};
     await new EnginePool(${JSON.stringify(profile)}).search(...${JSON.stringify([requestAfter(), TICKET])});`,
  );
  const bot = execa(process.execPath, ['--import', 'tsx', script], { reject: false });
  onTestFinished(() => bot.kill('SIGKILL'));
  await vi.waitFor(() => expect(readLog(Log).commands).toContain('go nodes 1'), PATIENTLY);
  const [engine] = readLog(Log).pids;
  expect(isRunning(engine)).toBe(true);
  bot.kill('SIGKILL');
  await vi.waitFor(() => expect(isRunning(engine)).toBe(false), PATIENTLY);
});

test("started as on Windows, an engine finishes its search after the bot's first Ctrl-C", async () => {
  const folder = temporaryFolder();
  const Log = join(folder, 'log');
  const profile = { ...loadProfile(SCRIPTED), options: { Log, Delay: 2000 }, searchSeconds: 600 };
  const source = (path) => JSON.stringify(resolve(path));
  const script = join(folder, 'bot.mjs');
  // Only the client sees the false platform: the libraries have loaded by then, and it is put back before any spawn.
  writeFileSync(
    script,
    `import ${source('node_modules/execa/index.js')};
     import { stopRequested } from ${source('src/app/stop.ts')};
     const setPlatform = (value) => Object.defineProperty(process, 'platform', { value });
     const { platform } = process;
     setPlatform('win32');
     const { EnginePool } = await import(${source('src/usi/pool.ts')});
     setPlatform(platform);
     const stopped = stopRequested();
     const pool = new EnginePool(${JSON.stringify(profile)});
     const [{ bestMove }] = await Promise.all([pool.search(...${JSON.stringify([requestAfter(HANGING_BISHOP), TICKET])}), stopped]);
     await pool.close();
     console.log(bestMove);`,
  );
  const bot = execa(process.execPath, ['--import', 'tsx', script], { reject: false });
  onTestFinished(() => bot.kill('SIGKILL'));
  await vi.waitFor(() => expect(readLog(Log).commands).toContain('go nodes 1'), PATIENTLY);
  bot.kill('SIGINT');
  expect(await bot).toMatchObject({ exitCode: 0, stdout: '2b8h+' });
  expect(readLog(Log).pids.map(isRunning)).toEqual([false]);
});
