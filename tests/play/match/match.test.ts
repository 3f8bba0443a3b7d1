import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { countedChanges } from '../../../src/analysis/game/mean-loss.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { writeKif } from '../../../src/kifu/write-kif.ts';
import {
  abandonMatch,
  gameOf,
  isReportable,
  MOVE_LIMIT,
  matchBetween,
  owesReply,
  positionOf,
  secondsAllowed,
} from '../../../src/play/match/match.ts';
import { agreeTerms, rematchTerms } from '../../../src/play/match/terms.ts';
import { act, reply } from '../../../src/play/match/turns.ts';
import { NEW_TEST, nextTerms, withGame } from '../../../src/play/rating-test.ts';
import { HANDICAPS } from '../../../src/shogi/handicaps.ts';
import { describeClock, describeHelp, describeLastMoves, describeTest } from '../../../src/views/text/match.ts';
import { DECLARABLE, engines, matchWith, withMoves } from '../../support/play.ts';
import { randomGame } from '../../support/random-games.ts';

const does = (match, kind, seconds = 0, side = match.terms.side) => act(match, { kind, side, seconds }, engines);
const moves = (match, usi, seconds, side = match.terms.side) =>
  act(match, { kind: 'move', usi, side, seconds }, engines);
const repeated = (cycle: string, times: number) => Array(times).fill(cycle).join(' ');

describe('endings', () => {
  test('mate', () => {
    expect(withMoves(matchWith({}, '4k4/9/4P4/9/9/9/9/9/4K4 b G 1'), 'G*5b').outcome).toEqual({
      winner: 'black',
      ending: 'mate',
    });
  });

  test('a king with no move has lost, though it is not in check', () => {
    expect(withMoves(matchWith({}, 'k8/9/9/1G7/9/9/9/9/4K4 b G 1'), '8d8c 9a8a G*6b 8a9a 6b7b').outcome).toEqual({
      winner: 'black',
      ending: 'mate',
    });
  });

  test('resignation, even while the bot is to move', async () => {
    const { outcome } = await does(matchWith({ side: 'white' }), 'resign');
    expect(outcome).toEqual({ winner: 'black', ending: 'resignation' });
  });

  test('time, and the late move is not played', async () => {
    const match = withMoves(matchWith({ clock: '3m' }), '7g7f 3c3d');
    expect((await moves(match, '2g2f', 180)).outcome).toBeNull();
    expect(await moves(match, '2g2f', 181)).toMatchObject({
      moves: match.moves,
      outcome: { winner: 'white', ending: 'time' },
    });
  });

  test('repetition, at the fourth time and no sooner', () => {
    const match = withMoves(matchWith(), `${repeated('2h3h 8b7b 3h2h 7b8b', 2)} 2h3h 8b7b 3h2h`);
    expect(match.outcome).toBeNull();
    expect(withMoves(match, '7b8b').outcome).toEqual({ winner: null, ending: 'repetition' });
  });

  test('perpetual check loses', () => {
    const match = withMoves(matchWith({}, '4k4/9/9/9/9/9/9/9/K4R3 b - 1'), repeated('4i5i 5a4a 5i4i 4a5a', 3));
    expect(match.outcome).toEqual({ winner: 'white', ending: 'perpetual-check' });
  });

  test('declaration, by either player, and a wrong one costs nothing', async () => {
    const won = { winner: 'black', ending: 'declaration' };
    expect((await does(matchWith({}, DECLARABLE), 'declare')).outcome).toEqual(won);
    expect((await reply(matchWith({ side: 'white' }, DECLARABLE), engines)).outcome).toEqual(won);
    await expect(does(matchWith({}, DECLARABLE.replace('2P', 'P')), 'declare')).rejects.toThrow(/28 points/);
  });

  test('the move limit', () => {
    // The rooks' rounds are of 8 and 7 squares, and the kings shift between them, so that no position comes four times.
    const round = (files: string, rank: string, turn: number) =>
      `${files[turn % files.length]}${rank}${files[(turn + 1) % files.length]}${rank}`;
    const shifts = { 100: ['9i8i', '1a2a'], 200: ['8i7i', '2a3a'] };
    let match = matchWith({}, '8k/ppppppppp/9/8r/9/8R/9/PPPPPPPPP/K8 b - 1');
    for (let turn = 0, steps = 0; !match.outcome; turn++) {
      const pair = shifts[turn] ?? [round('12345678', 'f', steps), round('1234567', 'd', steps++)];
      match = withMoves(match, pair.join(' '));
    }
    expect([match.moves.length, match.outcome]).toEqual([MOVE_LIMIT, { winner: null, ending: 'move-limit' }]);
  });

  test('nothing can be done after the end', async () => {
    await expect(moves(abandonMatch(matchWith()), '7g7f', 0)).rejects.toMatchObject({ code: 'out-of-date' });
  });
});

describe('the clock', () => {
  test("starts after the member's first move, and leaves out the bot's time", async () => {
    const first = await moves(matchWith({ clock: '10m' }), '7g7f', 9999);
    const second = await moves(withMoves(first, '3c3d', 500), '2g2f', 70);
    expect([first, second].map((match) => secondsAllowed(match, 'black'))).toEqual([600, 530]);
    expect(describeClock(second, 25, 'en', 'black')).toBe('Time left 8:25');
  });

  test('gives the whole byoyomi at every move', async () => {
    const match = await moves(withMoves(matchWith({ clock: '10m+30s' }), '7g7f 3c3d'), '2g2f', 625);
    expect([secondsAllowed(match, 'black'), describeClock(match, 10, 'ja', 'black')]).toEqual([30, '秒読み 残り20秒']);
  });

  test("reaches the paper's rule, which leaves out the last minute", () => {
    const line = randomGame(1, { plies: 60 }).moves.map(({ usi }) => usi);
    const level = Array(61).fill({ kind: 'cp', cp: 0 });
    const counted = (clock) =>
      countedChanges(gameOf(withMoves(matchWith({ clock }), line.join(' '), 25), 'en'), level, 'black');
    expect([counted('none').length, counted('10m').length]).toEqual([10, 2]);
  });
});

describe('two members', () => {
  const member = (name, clock) => ({ kind: 'member', name, clock });
  const between = (handicap = 'none') =>
    matchBetween({ black: member('aoi', '3m'), white: member('ren', '30s') }, handicap);
  const opened = () => withMoves(between(), '7g7f 3c3d');

  test('take turns, with White first in a handicap game, and no engine is to reply', async () => {
    await expect(moves(between(), '7g7f', 0, 'white')).rejects.toThrow(/opponent's turn/);
    await expect(moves(between('rook'), '7g7f', 0, 'black')).rejects.toThrow(/opponent's turn/);
    const first = await moves(between(), '7g7f', 0, 'black');
    await expect(moves(first, '3c3d', 0, 'black')).rejects.toMatchObject({ code: 'not-your-turn' });
    const second = await moves(first, '3c3d', 0, 'white');
    expect([first, second].map(owesReply)).toEqual([false, false]);
    const { black, white, moves: played } = gameOf(second, 'en');
    expect([black, white, played.length]).toEqual([{ name: 'aoi' }, { name: 'ren' }, 2]);
  });

  test('each spend their own clock, and lose on it', async () => {
    const blackMoved = await moves(opened(), '2g2f', 100, 'black');
    const whiteMoved = await moves(blackMoved, '8c8d', 30, 'white');
    expect(['black', 'white'].map((side) => secondsAllowed(whiteMoved, side))).toEqual([80, 30]);
    expect((await moves(blackMoved, '8c8d', 31, 'white')).outcome).toEqual({ winner: 'black', ending: 'time' });
    expect((await moves(whiteMoved, '2f2e', 81, 'black')).outcome).toEqual({ winner: 'white', ending: 'time' });
    // Black's time was up before White resigned.
    expect((await does(whiteMoved, 'resign', 81, 'white')).outcome).toEqual({ winner: 'white', ending: 'time' });
  });

  test('can resign on either turn, mate and declare', async () => {
    expect((await does(opened(), 'resign', 0, 'black')).outcome).toEqual({ winner: 'white', ending: 'resignation' });
    expect((await does(opened(), 'resign', 0, 'white')).outcome).toEqual({ winner: 'black', ending: 'resignation' });
    const mating = { ...between(), initialSfen: '4k4/9/9/9/9/9/4p4/9/4K4 w g 1' };
    expect((await moves(mating, 'G*5h', 0, 'white')).outcome).toEqual({ winner: 'white', ending: 'mate' });
    const entered = { ...between(), initialSfen: DECLARABLE };
    expect((await does(entered, 'declare', 0, 'black')).outcome).toEqual({ winner: 'black', ending: 'declaration' });
    await expect(does(entered, 'declare', 0, 'white')).rejects.toMatchObject({ code: 'not-your-turn' });
  });

  test.each(['hint', 'council', 'explain', 'take-back'])('get no %s', async (kind) => {
    await expect(does(opened(), kind, 0, 'black')).rejects.toMatchObject({ code: 'no-help' });
  });
});

test('two engines reply to each other, and one that has a clock can lose on it', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const search = (request) => vi.advanceTimersByTime(31_000) && engines.searcher.search(request);
  const engine = (clock) => ({ kind: 'engine', opponent: 'full', book: false, clock });
  let match = matchBetween({ black: engine('none'), white: engine('30s') }, 'none');
  while (owesReply(match)) match = await reply(match, { ...engines, searcher: { ...engines.searcher, search } });
  expect([match.moves.length, match.outcome]).toEqual([3, { winner: 'black', ending: 'time' }]);
});

test("a hint or a take-back marks the member's side as assisted", async () => {
  const match = withMoves(matchWith(), '7g7f 3c3d 2g2f 8c8d');
  const [hinted, undone] = [await does(match, 'hint'), await does(match, 'take-back')];
  expect(hinted).toMatchObject({ hint: '1g1f', moves: match.moves });
  expect(undone.moves).toEqual(match.moves.slice(0, 2));
  expect([match, hinted, undone].map((each) => gameOf(each, 'en').black.isAssisted)).toEqual([undefined, true, true]);
  expect(gameOf(hinted, 'en').white).toEqual({ name: 'Kiryoku · Close game', isEngine: true });
  await expect(does(withMoves(matchWith({ side: 'white' }), '7g7f'), 'take-back')).rejects.toThrow(
    /nothing to take back/,
  );
});

describe('the moves before the first help', () => {
  const line = randomGame(1, { plies: 40 }).moves.map(({ usi }) => usi);
  const playedTo = (plies, match = matchWith()) => withMoves(match, line.slice(match.moves.length, plies).join(' '));
  const ratedLine = (match) => gameOf(match, 'en').beforeHelp?.moves.map(({ usi }) => usi);

  test.each(['hint', 'take-back'])('are kept by a %s after 15 moves, and later help changes nothing', async (kind) => {
    const helped = await does(playedTo(30), kind);
    expect(ratedLine(await does(playedTo(40, helped), 'hint'))).toEqual(line.slice(0, 30));
    expect(describeHelp(helped, 'en').at(-1)).toBe('Rated up to move 30, before the first hint or take-back.');
    expect(ratedLine(await does(playedTo(40, await does(playedTo(28), kind)), 'hint'))).toBeUndefined();
  });

  test('outlast taking every move back', async () => {
    let match = playedTo(30);
    while (match.moves.length > 0) match = await does(match, 'take-back');
    expect([isReportable(match), ratedLine(match)]).toEqual([true, line.slice(0, 30)]);
  });
});

test('each handicap takes its pieces from White, who moves first', () => {
  const given = Object.keys(HANDICAPS).map((handicap) => {
    const match = matchWith({ handicap, side: handicap === 'none' ? 'black' : 'random' });
    expect(owesReply(match)).toBe(handicap !== 'none');
    return 20 - positionOf(match).board.listSquaresByColor('white').length;
  });
  expect(given).toEqual([0, 1, 1, 1, 2, 2, 4, 6, 8, 10]);
});

test('a rematch changes sides unless there is a handicap, and a wrong option lists the right ones', () => {
  expect([{}, { handicap: 'rook' }].map((asked) => rematchTerms(agreeTerms(asked)).side)).toEqual(['white', 'black']);
  expect(() => agreeTerms({ opponent: 'constructor' })).toThrow(/close, level-1/);
});

test('the KIF of a match is read back with its times, clock and result', async () => {
  const match = withMoves(matchWith({ clock: '10m+30s', handicap: '2-piece' }), '5a4b 7g7f 3c3d', 7);
  const { initialSfen, moves, timeControl, ...game } = gameOf(await does(match, 'resign'), 'ja');
  expect(readRecord(writeKif({ initialSfen, moves, timeControl, ...game }))).toMatchObject({
    initialSfen,
    moves,
    timeControl,
    winner: 'white',
    ending: 'resignation',
  });
});

test('both last moves are written as each language writes them', () => {
  const match = withMoves(matchWith(), '7g7f 3c3d 8h2b+ 3a2b');
  expect(describeLastMoves(match, 'en')).toEqual(['Move 3, You: Bx2b+', 'Move 4, Kiryoku: Sx2b']);
  expect(describeLastMoves(match, 'ja')).toEqual(['3手目 あなた：▲２二角成', '4手目 Kiryoku：△同銀']);
});

test('the rating test counts each unassisted game once, in the order of the paper, and pools their moves', async () => {
  const side = (meanLoss, positions) => ({ name: 'aoi', meanLoss, positions });
  let rating = NEW_TEST;
  const played = [];
  for (const own of [side(-100, 10), side(-200, 30), side(null, 0), side(-50, 20)]) {
    const terms = nextTerms(rating);
    played.push(`${terms.side} ${terms.book} ${terms.opponent} ${terms.clock}`);
    const match = await does(withMoves(matchWith(terms), '7g7f 3c3d'), 'resign');
    const report = { black: side(0, 99), white: side(0, 99), [terms.side]: own };
    for (const uncounted of [{ ...match, isAssisted: true }, abandonMatch(match)]) {
      expect(withGame(rating, uncounted, report)).toBe(rating);
    }
    rating = withGame(withGame(rating, match, report), match, report);
    if (played.length === 2) expect(describeTest(rating, 'en').at(-1)).toMatch(/^40 counted moves so far/);
  }
  expect(played).toEqual(['black false', 'white false', 'black true', 'white true'].map((game) => `${game} close 10m`));
  expect(nextTerms(rating)).toBeUndefined();
  expect(describeTest(rating, 'en').join('\n')).toMatch(/−133 \(60 counted moves\)/);
});
