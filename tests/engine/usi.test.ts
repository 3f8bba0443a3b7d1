import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { parseGo } from '../../src/engine/session.ts';
import { startEngine } from '../support/usi.ts';

const engine = startEngine();
afterAll(() => engine.child.kill());

const MOVE = /^bestmove (?:[1-9][a-i]|[A-Z]\*)[1-9][a-i]\+?$/;
const OPENING = 'position startpos moves 7g7f 3c3d 2g2f 4c4d';
const search = (...commands) => engine.ask('bestmove', ...commands);

test('introduces itself and its options', async () => {
  const lines = await engine.ask('usiok', 'usi');
  expect(lines[0]).toMatch(/^id name Kiryoku/);
  expect(lines).toContain('option name MultiPV type spin default 1 min 1 max 600');
  const settings = ['setoption name USI_Ponder value true', 'setoption name USI_Hash value 32'];
  expect(await engine.ask('readyok', ...settings, 'isready')).toEqual(['readyok']);
});

test('a search by nodes after usinewgame is repeatable, whatever came before', async () => {
  const repeat = async () =>
    (await search('usinewgame', OPENING, 'go nodes 30000')).map((line) => line.replace(/ nps \d+ time \d+/, ''));
  const first = await repeat();
  await search('position startpos', 'go nodes 200000');
  expect(await repeat()).toEqual(first);
  expect(first[0]).toMatch(/^info depth \d+ multipv 1 score cp -?\d+ nodes 30000 pv /);
});

test.each([
  ['4k4/9/4P4/9/9/9/9/9/9 b G 1', '500', 'checkmate G*5b'],
  ['4k4/9/4P4/9/9/9/9/9/9 b G 1', 'infinite', 'checkmate G*5b'],
  ['4k4/9/4P4/9/9/9/9/9/9 b P 1', '5000', 'checkmate nomate'],
  ['4k4/9/9/9/9/9/9/9/9 b 2R2B2S2N2L9P 1', '0', 'checkmate timeout'],
  ['4k4/9/4P4/9/9/9/9/9/9 b G 1', 'soon', 'checkmate timeout'],
])('in %s, go mate %s is answered by %s', async (sfen, limit, answer) => {
  expect((await engine.ask('checkmate', `position sfen ${sfen}`, `go mate ${limit}`)).at(-1)).toBe(answer);
});

test('stops at the depth asked for', async () => {
  expect((await search(OPENING, 'go depth 5')).at(-2)).toMatch(/^info depth 5 /);
});

test.each([
  'go btime 0 wtime 0 byoyomi 100',
  'go btime 1000 wtime 1000 binc 20 winc 20',
  'go btime 0 wtime 0',
  'go btime -9000 wtime -9000 binc 5000 winc 5000',
  'go movetime 30',
])('answers %s', async (go) => {
  expect((await search(OPENING, go)).at(-1)).toMatch(MOVE);
});

test("never plans to use more than the mover's own clock holds", () => {
  const time = fc.nat(600_000);
  const fits = fc.property(time, time, time, (wtime, byoyomi, winc) => {
    const words = `btime 9999999 wtime ${wtime + 1} byoyomi ${byoyomi} binc 0 winc ${winc}`.split(' ');
    expect(parseGo(words, 'white').limit.milliseconds).toBeLessThan(wtime + 1 + byoyomi);
  });
  fc.assert(fits, { seed: 1 });
});

test('stays within the clock when, as ShogiHome does, a program takes the increment off the time', () => {
  const fits = fc.property(fc.integer({ min: 1, max: 20_000 }), fc.nat(20_000), (clock, binc) => {
    const { limit } = parseGo(`btime ${clock - binc} wtime -5 binc ${binc} winc 5`.split(' '), 'black');
    expect(limit.milliseconds).toBeGreaterThan(0);
    expect(limit.milliseconds).toBeLessThan(clock);
  });
  fc.assert(fits, { seed: 1 });
});

test('an infinite search holds its move until stop, even a mate, and answers isready meanwhile', async () => {
  const lines = await engine.ask('info', 'position sfen 4k4/9/4P4/9/9/9/9/9/4K4 b G 1', 'go infinite');
  expect(lines.at(-1)).toContain('score mate 1');
  expect(await engine.ask('readyok', 'isready')).toEqual(['readyok']);
  expect(await search('stop')).toEqual(['bestmove G*5b']);
  await engine.ask('info', OPENING, 'go infinite');
  expect((await search('stop')).at(-1)).toMatch(MOVE);
});

test('pondering ends in a move after ponderhit', async () => {
  expect((await search(OPENING, 'go ponder btime 0 wtime 0 byoyomi 50', 'ponderhit')).at(-1)).toMatch(MOVE);
});

test('MultiPV and searchmoves', async () => {
  const go = 'go searchmoves 1g1f 9g9f 5g5f nodes 5000';
  const lines = await search('setoption name MultiPV value 5', OPENING, go, 'setoption name MultiPV value 1');
  expect(lines.flatMap((line) => / pv (\S+)/.exec(line)?.[1] ?? []).sort()).toEqual(['1g1f', '5g5f', '9g9f']);
});

test.each([
  ['mated', '4k4/4G4/4P4/9/9/9/9/9/4K4 w - 1', 'resign'],
  ['able to declare', 'RB2K4/GGSSGGSS1/9/9/9/9/9/9/4k4 b RB 1', 'win'],
])('when %s', async (_, sfen, answer) => {
  expect((await search(`position sfen ${sfen}`, 'go nodes 100')).at(-1)).toBe(`bestmove ${answer}`);
});

test('a coming mate is a negative score', async () => {
  const lines = await search('position sfen 8k/9/7GP/9/9/9/9/9/4K4 w G 1', 'go nodes 5000');
  expect(lines.at(-2)).toContain('score mate -2');
});

describe('a malformed command gets an info string', () => {
  test.each([
    ['dance', 'unknown command'],
    ['position', 'expected startpos'],
    ['position startpos moves 7g7f 7g7f', '7g7f is not a legal move'],
    ['position sfen 9/9 b - 1', 'nine ranks'],
    ['position sfen 4k5/9/9/9/9/9/9/9/4K4 b - 1', 'nine squares'],
    ['position sfen P3k4/9/9/9/9/9/9/9/4K4 b - 1', 'never move'],
    ['position sfen 4k4/9/P8/P8/9/9/9/9/4K4 b - 1', 'two pawns'],
    ['position sfen 4k4/9/9/9/9/9/9/9/3KK4 b - 1', 'two kings'],
    ['position sfen 4k4/4G4/9/9/9/9/9/9/4K4 b - 1', 'not to move is in check'],
    ['position sfen 4k4/9/9/9/9/9/9/9/4K4 b 99P 1', 'more than 18'],
    ['setoption name Colour value red', 'no option Colour'],
    ['setoption name MultiPV value many', 'whole number'],
    ['setoption', 'expected name'],
    ['go nodes lots', 'whole number'],
  ])('%s', async (command, reason) => {
    const [complaint] = await engine.ask('info string', OPENING, command);
    expect(complaint).toContain(reason);
    expect((await search(OPENING, 'go nodes 100')).at(-1)).toMatch(MOVE);
  });

  test('and no move is given for a position that was refused', async () => {
    expect((await search(OPENING, 'position startpos moves 1a1b', 'go nodes 100')).at(-1)).toBe('bestmove resign');
  });
});

test.each(['quit\n', ''])('ends an infinite search and exits on %j and the end of input', async (last) => {
  const { child, send, until } = startEngine();
  send(OPENING, 'go infinite');
  child.stdin.end(last);
  expect((await until('bestmove')).at(-1)).toMatch(MOVE);
  expect((await child).exitCode).toBe(0);
});
