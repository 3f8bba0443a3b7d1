import { describe, expect, test } from 'vitest';
import { positionAfter } from '../../src/shogi/rules.ts';
import { loadProfile } from '../../src/usi/profile.ts';
import { makeGo, parseInfo, parseOption, readResult, usableOutput } from '../../src/usi/protocol.ts';
import { requestAfter, SCRIPTED } from '../support/engines.ts';

const cp = (value) => ({ kind: 'cp', cp: value });
const mate = (plies) => ({ kind: 'mate', plies });

test.each([
  ['option name Skill Level type spin default 20 min -20 max 20', ['Skill Level', '20']],
  ['option name Style type combo default Very Solid var Very Solid var Wild', ['Style', 'Very Solid']],
  ['option name Book type string default my max book.db', ['Book', 'my max book.db']],
  ['option name Log type string default', ['Log', '']],
  ['option name Clear Hash type button', undefined],
  ['id name Engine', undefined],
])('%s', (line, option) => expect(parseOption(line)).toEqual(option));

test.each([
  ['info depth 3 score cp -45 nodes 9 pv 7g7f 3c3d', { score: cp(-50), pv: ['7g7f', '3c3d'], rank: 1, isBound: false }],
  ['info multipv 2 score cp 90 lowerbound pv P*5e', { score: cp(100), rank: 2, isBound: true }],
  ['info score mate -4 pv 7g7f resign', { score: mate(-4), pv: ['7g7f'] }],
  ['info score mate -0', { score: mate(0), pv: [] }],
  ['info score mate + pv 7g7f 3c3d 8h2b+', { score: mate(3) }],
  ['info score mate - pv 7g7f 3c3d', { score: mate(-2) }],
  ['info score cp 1148897 pv G*5b', { score: mate(1) }],
  ['info score cp -1148897 pv resign', { score: mate(0) }],
  ['info  score  cp 0  pv 7g7f rep_draw', { score: cp(0), pv: ['7g7f'] }],
])('%s, at pawn = 90', (line, info) => expect(parseInfo(line, 90)).toMatchObject(info));

test.each(['info string my score cp 5 pv 7g7f', 'info score cp NaN pv 7g7f', 'info depth 3', 'my score cp 1'])(
  '"%s" has no score',
  (line) => expect(parseInfo(line, 100)).toBeUndefined(),
);

describe('go', () => {
  const go = (limit, profile = {}) => makeGo(requestAfter('', { limit }), { ...loadProfile(SCRIPTED), ...profile });

  test.each([
    [{ nodes: 5, depth: 2 }, {}, 'go nodes 5 depth 2'],
    [{ milliseconds: 300 }, {}, 'go btime 0 wtime 0 byoyomi 300'],
    [{ milliseconds: 300 }, { clock: 'movetime' }, 'go movetime 300'],
    [{ milliseconds: 300 }, { clock: 'stop' }, 'go infinite'],
    [{ depth: 4 }, { depthOption: 'LimitDepth' }, 'go infinite'],
  ])('%j with %j', (limit, profile, command) => expect(go(limit, profile)).toBe(command));

  test('is never sent without a limit, or with one that the engine lacks', () => {
    expect(() => go({})).toThrow('Not a search limit');
    expect(() => go({ nodes: 0 })).toThrow('Not a search limit');
    expect(() => go({ nodes: 5 }, { depthOption: 'LimitDepth' })).toThrow('does not support "go nodes"');
  });
});

describe('a result', () => {
  function read(output, extra = {}) {
    const request = requestAfter('', extra);
    return readResult(output, { request, position: positionAfter(request), pawnValue: 100, trimLines: false });
  }

  test('keeps a finished line over a later bound, unless the best move has changed', () => {
    const finished = 'info score cp 10 pv 7g7f 3c3d';
    expect(read([finished, 'info score cp 40 lowerbound pv 7g7f', 'bestmove 7g7f ponder 3c3d'])).toEqual({
      bestMove: '7g7f',
      lines: [{ score: cp(10), pv: ['7g7f', '3c3d'] }],
    });
    expect(read([finished, 'info score cp 40 lowerbound pv 2g2f', 'bestmove 2g2f']).lines).toEqual([
      { score: cp(40), pv: ['2g2f'] },
    ]);
  });

  test('takes a later score that has no line, as when GPS Shogi finds that it is mated', () => {
    const output = ['info score cp 300 pv 7g7f', 'info score cp -1148897 pv resign', 'bestmove resign'];
    expect(read(output).lines).toEqual([{ score: mate(0), pv: ['7g7f'] }]);
  });

  test('lists a move once when the search stopped between ranks', () => {
    const output = [
      'info multipv 1 score cp 9 pv 7g7f',
      'info multipv 2 score cp 5 pv 2g2f',
      'info multipv 1 score cp 20 pv 2g2f',
      'bestmove 2g2f',
    ];
    expect(read(output, { multiPv: 2 }).lines).toEqual([{ score: cp(20), pv: ['2g2f'] }]);
  });

  test('that time cut off is no resignation, and needs a line with a move', () => {
    const line = 'info depth 1 score cp -90 pv 7g7f';
    const mated = 'info depth 2 score cp -1148897 pv resign';
    expect(read(usableOutput([line, mated, 'bestmove resign']))).toEqual({
      bestMove: '7g7f',
      lines: [{ score: cp(-90), pv: ['7g7f'] }],
    });
    expect(usableOutput([mated, 'bestmove 7g7f'])).toBeUndefined();
    expect(usableOutput(['bestmove win'])).toEqual(['bestmove win']);
  });

  test('may be a resignation or a declaration', () => {
    const mated = { initialSfen: '4k4/4G4/4P4/9/9/9/9/9/4K4 w - 1' };
    expect(read(['bestmove resign'], mated).lines[0].score).toEqual(mate(0));
    const entered = { initialSfen: '+R+BGGSS3/+P+P+P+PK4/9/9/9/9/9/9/k8 b RB2G2S4N4L14P 1' };
    expect(read(['bestmove win'], entered).lines[0].score).toEqual(mate(1));
  });

  test.each([
    [['bestmove resign'], {}, 'no score'],
    [['info score cp 300', 'bestmove resign'], {}, 'resigned while ahead'],
    [['info score cp 0', 'bestmove 7g7fx'], {}, 'illegal move'],
    [['info score cp 0', 'bestmove'], {}, 'illegal move'],
    [['info score cp 0', 'bestmove 7g7f'], { searchMoves: ['2g2f'] }, 'searchmoves'],
  ])('of %j is nonsense', (output, extra, message) => expect(() => read(output, extra)).toThrow(message));
});
