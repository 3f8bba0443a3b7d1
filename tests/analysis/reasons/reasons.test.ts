import { expect, test } from 'vitest';
import { explain } from '../../src/analysis/reasons/reasons.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { positionAfter } from '../../src/shogi/rules.ts';
import { cp, mate, words } from '../support/analysis.ts';

/** `played` is the move and its refutation. The scores are for the side to move before it and after it. */
function reason({ sfen = START_SFEN, history = '', played, better, scores = [cp(0), cp(900)] }) {
  const [usi, ...refutation] = words(played);
  const moment = (moves, score, line) => ({
    position: positionAfter({ initialSfen: sfen, moves }),
    evaluation: { score, line },
  });
  const before = moment(words(history), scores[0], words(better));
  return explain(usi, before, moment([...words(history), usi], scores[1], refutation)).reason;
}

/** Each side threatens to drop a gold in front of the other's king. */
const RACE = '4k4/9/4P4/9/9/9/4p4/9/4K4 b Gg 1';
const MATE_IN_THREE = { sfen: '4k4/9/9/4P4/9/9/9/9/4K4 b 2G 1', played: '5i5h 5a5b' };

test('a missed mate comes before the mate that it allows', () => {
  const moment = { sfen: RACE, played: 'G*1a G*5h', scores: [mate(1), mate(1)] };
  expect(reason({ ...moment, played: '5c5b+ 5a5b', better: 'G*5b', scores: [mate(1), cp(0)] })).toEqual({
    kind: 'missed-mate',
    plies: 1,
  });
  expect(reason({ ...moment, better: 'G*5b' })).toEqual({ kind: 'missed-mate', plies: 1 });
  expect(reason({ ...moment, better: 'G*4h', scores: [cp(0), mate(1)] })).toEqual({ kind: 'allows-mate', plies: 1 });
});

test('a mate must be played out, with check at every move and against the longest defence', () => {
  const claim = (better, plies = 3) => reason({ ...MATE_IN_THREE, better, scores: [mate(plies), cp(0)] });
  expect(claim('G*5b 5a5b G*5c')).toBeNull();
  expect(claim('5d5c+ 5a6a G*6b')).toBeNull();

  const checks = { sfen: '4k4/9/9/4+P4/9/9/9/9/4K4 w 2G 1', history: '5a5b', played: '5i5h 5b5a' };
  const better = 'G*5c 5b5a G*5b';
  expect(reason({ ...checks, better, scores: [mate(3), cp(0)] })).toEqual({ kind: 'missed-mate', plies: 3 });
  expect(reason({ ...checks, better, scores: [mate(5), cp(0)] })).toBeNull();
});

const OPEN = { history: '7g7f 3c3d', better: '2g2f 8c8d' };

test('a piece is lost if it is still lost when the exchange settles', () => {
  expect(reason({ ...OPEN, played: '7i6h 2b8h+ 2g2f' })).toEqual({ kind: 'loses-piece', piece: 'bishop' });
  expect(reason({ ...OPEN, played: '8h3c+ 2a3c' })).toEqual({ kind: 'loses-piece', piece: 'bishop' });
  const promoted = { history: '7g7f 3c3d 8h2b+ 1c1d', played: '2g2f 3a2b', better: '2b1a 9c9d' };
  expect(reason(promoted)).toEqual({ kind: 'loses-piece', piece: 'horse' });
});

test('a trade is no loss, even where the line stops before the recapture or puts it off', () => {
  expect(reason({ ...OPEN, played: '1g1f 2b8h+ 7i8h' })).toBeNull();
  expect(reason({ ...OPEN, played: '1g1f 2b8h+' })).toBeNull();
  expect(reason({ ...OPEN, played: '1g1f 2b8h+ 1f1e 1c1d 7i8h' })).toBeNull();
});

test('a piece that the better line loses too is not the reason', () => {
  const pinned = { sfen: '4k4/4l4/9/9/9/9/9/4B4/4K4 b P 1', played: 'P*1e 5b5h+ 5i5h' };
  expect(reason({ ...pinned, better: 'P*5g 5a4a' })).toEqual({ kind: 'loses-piece', piece: 'bishop' });
  expect(reason({ ...pinned, better: 'P*9e 5b5h+ 5i5h' })).toBeNull();
});

test('a capture is missed only if the move played gives it up', () => {
  const hanging = { history: '7g7f 3c3d 7i6h', better: '2b8h+ 2g2f' };
  expect(reason({ ...hanging, played: '4c4d 2g2f' })).toEqual({ kind: 'missed-capture', piece: 'bishop' });
  expect(reason({ ...hanging, played: '1c1d 2g2f 2b8h+ 2f2e' })).toBeNull();
});
