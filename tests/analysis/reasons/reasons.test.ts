import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { explain } from '../../../src/analysis/reasons/reasons.ts';
import { Board } from '../../../src/engine/board.ts';
import { positionsOf } from '../../../src/kifu/replay.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { moveOf } from '../../../src/shogi/notation.ts';
import { positionAfter } from '../../../src/shogi/rules.ts';
import { describeReason, lessonOf, reasonName } from '../../../src/views/text/reasons.ts';
import { replays } from '../../../tools/bench/reasons/claims.ts';
import { cp, mate, words } from '../../support/analysis.ts';
import { randomGame } from '../../support/random-games.ts';

const board = new Board();

/**
 * `played` is the move and its refutation. The scores are for the side to move before it and after it, and `threat` is
 * what the opponent plays after a pass. Every proof is also put to the benchmark's own check.
 */
function explained({ sfen = START_SFEN, history = '', played, better, scores = [cp(0), cp(600)], threat }) {
  const [usi, ...refutation] = words(played);
  const moves = words(history);
  const position = positionAfter({ initialSfen: sfen, moves });
  const explanation = explain({
    position,
    usi,
    previous:
      moves.length > 0
        ? moveOf(positionAfter({ initialSfen: sfen, moves: moves.slice(0, -1) }), moves.at(-1))
        : undefined,
    before: { score: scores[0], line: words(better) },
    after: { score: scores[1], line: refutation },
    afterPass: threat && { score: scores[1], line: [threat] },
    scale: 600,
  });
  const { reason } = explanation;
  expect(explanation.refutation).toEqual(refutation);
  expect(replays({ position, usi, best: words(better)[0], ...explanation })).toBe(true);
  for (const text of [describeReason(reason), lessonOf(reason)]) {
    expect(text).toEqual({ en: expect.stringMatching(/^[A-Z].*\.$/), ja: expect.stringMatching(/^[^a-z]+。$/) });
  }
  expect(reasonName(reason.kind).ja).toBeTruthy();
  return explanation;
}

const reason = (moment) => explained(moment).reason;
const kind = (moment) => reason(moment).kind;
const text = (moment) => describeReason(reason(moment)).en;

describe('the king', () => {
  /** Each side threatens to drop a gold in front of the other's king. */
  const RACE = '4k4/9/4P4/9/9/9/4p4/9/4K4 b Gg 1';

  test('a missed mate comes before the mate that it allows', () => {
    const moment = { sfen: RACE, played: 'G*1a G*5h', better: 'G*5b', scores: [mate(1), mate(1)] };
    expect(explained(moment)).toMatchObject({
      reason: { kind: 'missed-mate', plies: 1 },
      proof: { line: ['G*5b'], shows: 'chance', marks: { after: 1, attacker: '5b', targets: ['5a'] } },
    });
  });

  test.each([
    ['4k4/9/9/9/9/9/4p4/9/4K4 b Gg 1', 'G*1e G*5h', 'ignored-threatmate'],
    ['4k4/9/9/4P4/9/9/4p4/9/4K4 b Gg 1', '5d5c+ G*5h', 'race'],
    ['4k4/9/9/9/9/9/4p4/9/3K5 b Gg 1', '6i5i G*5h', undefined],
  ])('an allowed mate says whether it was threatened already: %s', (sfen, played, motif) => {
    const moment = { sfen, played, better: 'G*4h', scores: [cp(0), mate(1)] };
    expect(reason(moment)).toEqual({ kind: 'allows-mate', plies: 1, motif });
  });

  test('a mate must be played out, with check at every move and against the longest defence', () => {
    const quiet = { sfen: '4k4/9/9/4P4/9/9/9/9/4K4 b 2G 1', played: '5i5h 5a5b', scores: [mate(3), cp(0)] };
    expect(kind({ ...quiet, better: 'G*5b 5a5b G*5c' })).not.toBe('missed-mate');
    expect(kind({ ...quiet, better: '5d5c+ 5a6a G*6b' })).not.toBe('missed-mate');

    const checks = { sfen: '9/4k4/9/4+P4/9/9/9/9/4K4 b 2G 1', played: '5i5h 5b5a', better: 'G*5c 5b5a G*5b' };
    expect(reason({ ...checks, scores: [mate(3), cp(0)] })).toEqual({ kind: 'missed-mate', plies: 3 });
    expect(kind({ ...checks, scores: [mate(5), cp(0)] })).not.toBe('missed-mate');
  });

  test('a threatmate is a brinkmate only if no move answers it', () => {
    const moment = { played: '5i5h 1a1b', better: '2d2c+ 9c9d', scores: [cp(3000), cp(0)] };
    expect(kind({ ...moment, sfen: '8k/9/p8/7P1/9/9/9/9/4K4 b 2G 1' })).toBe('missed-brinkmate');
    expect(kind({ ...moment, sfen: '8k/9/p8/7P1/9/9/9/9/4K4 b 2Gr 1' })).toBe('missed-threatmate');
  });

  test('a threatmate is no reason if it comes either way, or fails', () => {
    const moment = { sfen: '4k4/9/9/9/9/4p4/9/9/4K4 b Rg 1', played: 'R*1e 5f5g+', better: 'R*9f 5a4a' };
    expect(kind(moment)).toBe('allows-threatmate');
    expect(kind({ ...moment, better: 'R*9e 5f5g+' })).toBe('positional');
    expect(kind({ ...moment, scores: [cp(600), cp(0)] })).toBe('positional');
  });

  test('a defender that is traded off or walks away', () => {
    const traded = { sfen: '4k4/9/9/9/9/9/4s4/3S5/2KG5 b - 1', played: '7i8i 5g6h+ 6i6h 5a4a', better: '6h5g 5a4a' };
    expect(kind(traded)).toBe('missed-capture');
    expect(reason({ ...traded, better: '6h7g 5a4a' })).toEqual({ kind: 'loses-defender', piece: 'silver' });
    const away = { sfen: '4k4/9/9/9/9/9/9/3G5/1K7 b s 1', played: '6h5h S*6g 5h4h', better: '6h7h 5a4a' };
    expect(reason(away)).toEqual({ kind: 'loses-defender', piece: 'gold', motif: 'moved-away' });
  });

  test('a run of checks', () => {
    const moment = { sfen: '4k4/9/9/9/9/9/9/9/4K4 b Pnl 1', played: 'P*1e L*5e 5i4h N*3f 4h3g', better: '5i6h 5a4a' };
    expect(explained(moment)).toMatchObject({
      reason: { kind: 'allows-attack' },
      proof: { line: words('P*1e L*5e 5i4h N*3f') },
    });
  });
});

describe('material', () => {
  const OPEN = { history: '7g7f 3c3d', better: '2g2f 8c8d' };

  test('a piece is lost if it is still lost when the exchange settles, and the proof stops there', () => {
    expect(explained({ ...OPEN, played: '7i6h 2b8h+ 2g2f 8c8d' })).toMatchObject({
      reason: { kind: 'loses-piece', piece: 'bishop', motif: 'unguarded' },
      proof: { line: ['7i6h', '2b8h+'], marks: { after: 1, attacker: '2b', targets: ['8h'] } },
    });
    expect(text({ ...OPEN, played: '8h3c+ 2a3c' })).toBe('Gives away the bishop for nothing.');
    const promoted = { history: '7g7f 3c3d 8h2b+ 1c1d', played: '2g2f 3a2b', better: '2b1a 9c9d' };
    expect(text(promoted)).toBe('Leaves a piece under attack, and loses the horse.');
    expect(text({ sfen: '4k4/4g4/4s4/9/9/9/9/4R4/K8 b - 1', played: '5h5c+ 5b5c', better: '5h2h 5a4a' })).toBe(
      'A bad exchange: it gives the rook for a silver.',
    );
    expect(text({ sfen: '4k4/4l4/9/9/9/4S4/9/4B4/K8 b - 1', played: '5f4e 5b5h+', better: '9i8i 5a4a' })).toBe(
      'Opens a line for the opponent, and loses the bishop.',
    );
  });

  test.each(['1g1f 2b8h+ 7i8h', '1g1f 2b8h+', '1g1f 2b8h+ 1f1e 1c1d 7i8h'])(
    'a trade is no loss, even where the line stops before the recapture or puts it off: %s',
    (played) => expect(kind({ ...OPEN, played })).not.toBe('loses-piece'),
  );

  test('a piece that the better line loses too is not the reason', () => {
    const pinned = { sfen: '4k4/4l4/9/9/9/9/9/4B4/4K4 b P 1', played: 'P*1e 5b5h+ 5i5h' };
    expect(reason({ ...pinned, better: 'P*5g 5a4a' })).toMatchObject({ kind: 'loses-piece', inReturn: ['lance'] });
    expect(kind({ ...pinned, better: 'P*9e 5b5h+ 5i5h' })).toBe('positional');
  });

  test('nor is a capture missed that the move played makes too, or a move later', () => {
    const moment = { sfen: 'k6r1/9/9/9/9/9/9/3R2+s2/6KN1 b - 1', better: '3i3h 9a8a' };
    expect(kind({ ...moment, played: '6h3h 9a8a' })).toBe('positional');
    expect(
      kind({ ...moment, sfen: 'k8/9/9/9/9/9/9/3R2s2/K8 b - 1', better: '6h3h 9a8a', played: '9i8i 9a8a 6h3h 8a7a' }),
    ).toBe('positional');
  });

  test('nor is a piece that the engine throws away later, or one too small for the loss', () => {
    expect(kind({ ...OPEN, history: '7g7f 8c8d', played: '1g1f 1c1d 8h3c+ 2b3c', better: '2g2f 1c1d' })).toBe(
      'positional',
    );
    const lance = { sfen: '4k4/9/9/9/4b4/9/9/9/4K3L b - 1', played: '5i6i 5e1i+', better: '1i1h 5a4a' };
    expect(kind(lance)).toBe('loses-piece');
    expect(kind({ ...lance, scores: [cp(1500), cp(1500)] })).toBe('positional');
  });

  test('a capture is missed only if the move played gives it up', () => {
    const hanging = { history: '7g7f 3c3d 7i6h', better: '2b8h+ 2g2f' };
    expect(text({ ...hanging, played: '4c4d 2g2f' })).toBe('Misses taking the bishop for free.');
    expect(kind({ ...hanging, played: '1c1d 2g2f 2b8h+ 2f2e' })).toBe('positional');
    const taken = { history: '7g7f 3c3d 8h2b+', better: '3a2b 2g2f' };
    expect(reason({ ...taken, played: '1c1d 2b8h 1d1e' })).toMatchObject({ piece: 'horse', motif: 'recapture' });
    expect(text({ ...taken, played: '8b2b 2g2f' })).toContain('takes with the silver instead');
  });

  test.each([
    ['fork', 'k8/9/9/9/9/9/3G1G3/9/K8 b n 1', 'N*5e 6g6f 5e4g+', '5e', '6g 4g', '桂打ちによる金2枚の両取り'],
    ['king-rook-fork', 'k8/9/9/9/9/9/9/7R1/K8 b b 1', 'B*5e 8h9h 5e2h+', '5e', '8h 2h', '角打ちの王手飛車'],
    ['silver-fork', 'k8/9/9/9/9/9/9/4G1R2/K8 b s 1', 'S*4i 3h2h 4i5h+ 2h5h', '4i', '3h 5h', '割り打ちの銀'],
    ['skewer', 'k8/9/9/9/9/4B4/4R4/9/K8 b l 1', 'L*5a 5f4e 5a5g+', '5a', '5f 5g', '香打ちの田楽刺し'],
    ['pin', 'k8/9/9/9/9/9/2R6/9/K8 b b 1', 'B*4d 8h8g 4d7g+ 8g7g', '4d', '7g 8h', '動けない飛車'],
  ])('a %s is named and marked', (motif, sfen, line, attacker, targets, japanese) => {
    const { reason, proof } = explained({
      sfen,
      played: `9i8h ${line}`,
      better: '9i9h 9a8a',
      scores: [cp(0), cp(300)],
    });
    expect(reason).toMatchObject({ kind: 'loses-piece', motif, isDrop: true });
    expect(proof.marks).toEqual({ after: 2, attacker, targets: words(targets) });
    expect(describeReason(reason).ja).toContain(japanese);
  });

  test('a discovered check wins what the moving piece attacks', () => {
    const moment = { sfen: '4k4/9/2r6/9/9/4N4/9/9/K3L4 b - 1', played: '9i9h 5a4a', better: '5f6d 5a4a 6d7b+' };
    expect(text({ ...moment, sfen: '4k4/2r6/9/9/9/4N4/9/9/K3L4 b - 1' })).toBe(
      'Misses a discovered attack on the rook, winning the rook.',
    );
    expect(kind(moment)).not.toBe('missed-capture');
  });

  test('a piece is trapped only if it has no safe square', () => {
    const trapped = {
      sfen: 'k8/9/9/9/9/7p1/8P/7NR/K7L b s 1',
      better: '1g1f 9a8a',
      played: '9i9h S*2g 9h8h 2g1h+ 1i1h',
    };
    expect(text(trapped)).toBe('Allows a silver drop that traps the rook, and loses the rook for a silver.');
    expect(reason({ ...trapped, sfen: 'k8/9/9/9/9/7p1/8P/8R/K7L b s 1' }).motif).toBeUndefined();
  });
});

describe('material that cannot be counted', () => {
  test('a piece that gets away, unless it is taken after all', () => {
    const guarded = {
      sfen: 'k8/9/9/4p4/4r4/9/9/1B7/8K b - 1',
      played: '1i1h 5e4e 1h1i 9a9b',
      scores: [cp(1500), cp(0)],
    };
    expect(explained({ ...guarded, better: '8h5e 5d5e' })).toMatchObject({
      reason: { kind: 'allows-escape', piece: 'rook' },
      proof: { line: ['1i1h', '5e4e'], marks: { after: 0, attacker: '8h', targets: ['5e'] } },
    });
    expect(kind({ ...guarded, played: '1i1h 5e5f 8h7g 5f6f 7g6f', better: '8h5e 5d5e' })).toBe('positional');
  });

  test('a fork that takes a piece in a fight that goes on, unless it comes either way', () => {
    const moment = { sfen: 'k8/9/9/1b7/9/9/3G1G3/9/KR7 b n 1', played: '9i9h N*5e 6g6f 5e4g+', better: '4g4f 9a9b' };
    expect(text(moment)).toBe('Allows a knight drop that forks two golds.');
    expect(kind({ ...moment, better: '4g4f N*5e' })).not.toBe('allows-tactic');
  });
});

describe('a piece badly spent', () => {
  test('a sacrifice is named even if the line never comes to rest', () => {
    const moment = { sfen: '4k4/4g4/4s4/9/9/1r7/9/1G2R4/8K b - 1', played: '5h5c+ 5b5c 1i1h', better: '5h6h 5a4a' };
    expect(explained({ ...moment, sfen: '4k4/4g4/4s4/9/9/1r7/1G7/4R4/8K b - 1' })).toMatchObject({
      reason: { kind: 'bad-sacrifice', piece: 'rook' },
      proof: { line: ['5h5c+', '5b5c'] },
    });
    expect(kind(moment)).toBe('loses-piece');
  });

  test('a pawn explains only a small loss', () => {
    const given = { history: '7g7f 3c3d 7f7e 8c8d', played: '7e7d 7c7d 2g2f', better: '2g2f 8d8e' };
    expect(text({ ...given, scores: [cp(0), cp(150)] })).toBe('Loses the pawn.');
    expect(kind({ ...given, scores: [cp(0), cp(300)] })).toBe('positional');
  });
});

describe('exchanges that go worse than in the other line', () => {
  test('a piece that they cost, though the mover still ends ahead', () => {
    const moment = {
      sfen: 'k8/9/9/8g/4+b4/9/6N2/8R/1K7 b - 1',
      played: '1h1d 5e3g 8i7i 9a9b',
      better: '3g4e 9a9b 1h1d 9b8a',
    };
    expect(explained(moment)).toMatchObject({
      reason: { kind: 'costs-piece', piece: 'knight' },
      proof: { line: words(moment.played), marks: { after: 1, attacker: '5e', targets: ['3g'] } },
    });
  });

  test('a piece that the better line takes, though a dearer one is lost either way', () => {
    const lost = { sfen: 'k8/9/9/9/4+b4/7n1/6R2/9/1K5L1 b - 1', better: '2i2f 5e3g 8i7i 9a9b' };
    expect(reason({ ...lost, played: '8i7i 5e3g 7i8i 9a9b' })).toEqual({ kind: 'missed-gain', piece: 'knight' });
    expect(kind({ ...lost, played: '8i7i 5e3g 2i2f 9a9b' })).toBe('positional');
  });
});

describe('timing', () => {
  test('a piece is chased only if it runs, and is not chased either way', () => {
    const moment = { sfen: 'k8/9/9/9/9/9/9/4R4/1K7 b p 1', played: '5h5e P*5d 5e4e', better: '5h4h 9a9b' };
    expect(text(moment)).toBe("Lets the opponent's pawn gain a move by chasing the rook.");
    expect(explained(moment).proof.marks).toEqual({ after: 2, attacker: '5d', targets: ['5e'] });
    expect(kind({ ...moment, played: '5h5e P*5d 5e5d' })).toBe('positional');
    expect(kind({ ...moment, better: '5h5f P*5d' })).toBe('positional');
  });

  test('a chase that was missed, unless it is of the king', () => {
    const moment = { sfen: 'k8/9/9/9/4r4/9/9/9/1K7 b P 1', played: '8i7i 9a9b' };
    expect(text({ ...moment, better: 'P*5f 5e4e' })).toBe('Misses gaining a move by chasing the rook with a pawn.');
    expect(kind({ ...moment, better: 'P*9b 9a8a' })).toBe('positional');
  });

  test('a check is idle if the king steps away and no check follows', () => {
    const moment = { sfen: '4k4/9/9/9/9/9/9/9/1K7 b NP 1', played: 'N*4c 5a6b 8i7i', better: '8i8h 5a5b' };
    expect(explained(moment)).toMatchObject({
      reason: { kind: 'idle-check', piece: 'knight' },
      proof: { line: words(moment.played), marks: { after: 1, attacker: '4c', targets: ['5a'] } },
    });
    expect(kind({ ...moment, played: 'N*4c 5a6b P*6c' })).toBe('positional');
    expect(kind({ ...moment, better: 'N*6c 5a4b' })).toBe('positional');
  });

  test('an exchange is hasty only if the better line leaves it alone', () => {
    const moment = { history: '7g7f 3c3d', played: '8h2b+ 3a2b 2g2f', better: '2g2f 8c8d 2f2e' };
    expect(reason(moment)).toEqual({ kind: 'hasty-exchange', piece: 'bishop', target: 'bishop' });
    expect(kind({ ...moment, better: '2g2f 8c8d 8h2b+ 3a2b' })).toBe('positional');
  });
});

describe('what is beside the point', () => {
  test('a promotion by a rook that was in the camp already', () => {
    const moment = { better: '9i8i 9a8a', scores: [cp(0), cp(300)] };
    expect(kind({ ...moment, sfen: 'k8/9/9/9/9/9/7r1/9/K8 b - 1', played: '9i9h 2g3g+ 9h8h' })).toBe('positional');
    expect(kind({ ...moment, sfen: 'k8/9/9/9/9/7r1/9/9/K8 b - 1', played: '9i9h 2f2g+ 9h8h' })).toBe(
      'allows-promotion',
    );
  });

  test('a promotion that follows the capture of a piece', () => {
    const moment = {
      sfen: 'k8/9/9/9/9/9/9/3G+sG1R1/1K7 b - 1',
      played: '4h5h 9a9b 8i8h',
      better: '6h5h 9a9b 2h2c+ 9b8a',
    };
    expect(kind(moment)).toBe('positional');
  });

  test('a drop in the camp that is really a check', () => {
    const moment = { sfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1', played: '3i4i B*7g 9i8i', better: '3i3h 9a8a' };
    expect(reason(moment)).toEqual({ kind: 'allows-chase', by: 'bishop', piece: 'king' });
  });
});

describe('threats', () => {
  const FILE = { sfen: 'k6r1/9/9/9/9/7p1/9/6G2/K8 b P 1', better: 'P*2h 9a8a', scores: [cp(0), cp(400)] };

  test('a file is broken through, which may have been the threat', () => {
    const moment = { ...FILE, played: '9i8h 2f2g+ 3h4h' };
    expect(text(moment)).toBe('Lets the opponent break through on file 2.');
    expect(text({ ...moment, threat: '2f2g+' })).toBe(
      'Lets the opponent break through on file 2. That was already the threat.',
    );
    expect(kind({ ...moment, better: '9i9h 2f2g+ 3h4h' })).toBe('positional');
  });

  test('a hole for a drop, unless the piece is taken', () => {
    const moment = { sfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1', played: '3i4i B*2h 9i8i', better: '3i3h 9a8a' };
    expect(reason(moment)).toEqual({ kind: 'allows-drop', piece: 'bishop' });
    expect(kind({ ...moment, played: '9i9h B*2h 3i2h' })).toBe('positional');
  });

  test('an ignored threat needs the search after a pass to agree', () => {
    const moment = { sfen: 'k8/9/9/9/9/9/4R4/9/K8 b p 1', played: '9i8i P*5f 5g4g', better: '5g5e 9a8a' };
    expect(text({ ...moment, threat: 'P*5f' })).toBe('Ignores the threat: a pawn drop that attacks the rook.');
    expect(kind({ ...moment, threat: 'P*5f', better: '9i9h 9a8a 9h9i P*5f' })).toBe('positional');
    expect(kind({ ...moment, threat: '9a8a' })).toBe('allows-chase');
  });
});

test('whatever the lines and scores, a reason is given and its line shows what it claims', () => {
  const kinds = new Set();
  const choices = fc.array(fc.nat(), { minLength: 1, maxLength: 10 });
  const score = fc.integer({ min: -900, max: 900 });
  const sfens = [1, 2, 3]
    .flatMap((seed) => positionsOf(randomGame(seed, { plies: 70 })).slice(20, -1))
    .map(({ sfen }) => sfen);
  /** Half of its moves are captures, where there are any. */
  function lineFrom(sfen, numbers) {
    const moves = [];
    for (const number of numbers) {
      const position = positionAfter({ initialSfen: sfen, moves });
      const legal = board.set(position.sfen).legalMoves();
      const captures = legal.filter((usi) => moveOf(position, usi).capturedPieceType);
      const pool = number % 2 === 0 && captures.length > 0 ? captures : legal;
      if (pool.length > 0) moves.push(pool[(number >> 1) % pool.length]);
    }
    return moves.join(' ');
  }
  const property = fc.property(fc.constantFrom(...sfens), choices, choices, score, (sfen, first, second, before) => {
    const [played, better] = [lineFrom(sfen, first), lineFrom(sfen, second)];
    kinds.add(kind({ sfen, played, better, scores: [cp(before), cp(400 - before)], threat: words(played)[1] }));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect(kinds.size).toBeGreaterThan(5);
});

test('where nothing is proved, the reason is positional and its line is the better one', () => {
  const { reason, proof } = explained({ played: '1g1f 3c3d', better: '6i7h 3c3d' });
  expect(describeReason(reason).en).toBe(
    'Positional, with no simple tactic. The better move finds a better square for the gold.',
  );
  expect(proof).toEqual({ line: ['6i7h', '3c3d'], shows: 'chance' });
});

test.each([
  [{ kind: 'loses-piece', piece: 'bishop' }, 'Loses the bishop.'],
  [{ kind: 'missed-capture', piece: 'horse' }, 'Misses winning the horse.'],
  [{ kind: 'allows-mate', plies: 3 }, 'Allows mate in 3.'],
  [{ kind: 'missed-mate', plies: 11, mayBeShorter: true }, 'Misses mate within 11 moves.'],
])('a reason stored by an older release is still described: %j', (stored, words) => {
  expect(describeReason(stored).en).toBe(words);
});
