import fc from 'fast-check';
import { exportCSA, exportJKFString, exportKI2, exportKIF, Position, Record, SpecialMoveType } from 'tsshogi';
import { expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { finalSfen, positionsOf } from '../../src/kifu/replay.ts';
import { writeKif } from '../../src/kifu/write-kif.ts';
import { Refusal } from '../../src/shared/refusal.ts';
import { formatLine } from '../../src/shogi/notation.ts';
import { arbitraryGame, randomGame } from '../support/random-games.ts';
import { usisOf } from '../support/records.ts';

/** The game in each format, by tsshogi's writers wherever it has one. */
function writings(game) {
  const start = Position.newBySFEN(game.initialSfen);
  const record = new Record(start);
  for (const usi of usisOf(game)) record.append(record.position.createMoveByUSI(usi));
  const usi = `${record.usi} resign`;
  record.append(SpecialMoveType.RESIGN);
  const typed = (notation) => `${game.initialSfen}\n${formatLine(start, usisOf(game), notation)}\nresigns`;
  return {
    kif: exportKIF(record),
    ki2: exportKI2(record),
    csa: exportCSA(record),
    jkf: exportJKFString(record),
    usen: record.usen[0],
    usi,
    japanese: typed('japanese'),
    western: typed('western'),
  };
}

const essentials = (game) => ({ initialSfen: game.initialSfen, moves: usisOf(game), winner: game.winner });

function expectEveryFormat(game) {
  for (const [format, text] of Object.entries(writings(game))) {
    expect(essentials(readRecord(text)), format).toEqual(essentials(game));
    expect(essentials(readRecord(text.replace(/\s+/g, ' '))), `${format} on one line`).toEqual(essentials(game));
  }
  expect(readRecord(writeKif(game))).toEqual(game);
}

test('even and handicap games survive every format', () => {
  fc.assert(fc.property(arbitraryGame(), expectEveryFormat), { seed: 3, numRuns: 12 });
});

test('so do games that start from a diagram', () => {
  const property = fc.property(arbitraryGame({ minPlies: 30, maxPlies: 90 }), (game) => {
    const cut = game.moves.length >> 1;
    expectEveryFormat({ ...game, initialSfen: positionsOf(game)[cut].sfen, moves: game.moves.slice(cut) });
  });
  fc.assert(property, { seed: 4, numRuns: 8 });
});

test('finalSfen is the position after the last move', () => {
  expect(finalSfen(readRecord('7g7f 3c3d 8h2b+'))).toBe(
    'lnsgkgsnl/1r5+B1/pppppp1pp/6p2/9/2P6/PP1PPPPPP/7R1/LNSGKGSNL w B 4',
  );
});

test('a KIF that has lost any of its move lines is refused', () => {
  const lines = writings(randomGame(5, { plies: 20 })).kif.split('\n');
  const first = lines.findIndex((line) => line.startsWith('   1 '));
  for (const lost of [1, 2]) {
    for (let index = first; index + lost <= first + 20; index++) {
      expect(() => readRecord(lines.toSpliced(index, lost).join('\n')), lines[index]).toThrow(Refusal);
    }
  }
});

test('a damaged record is refused or read as a legal game, and nothing else is thrown', () => {
  const game = randomGame(6, { plies: 40 });
  const texts = Object.values(writings({ initialSfen: positionsOf(game)[30].sfen, moves: game.moves.slice(30) }));
  const insertion = fc.string({ unit: fc.constantFrom(...'09+-*/|:.~"{}()\n 同歩打Pp%'), maxLength: 3 });
  const property = fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(8), insertion, (text, at, cut, added) => {
    const index = at % text.length;
    let read: ReturnType<typeof readRecord>;
    try {
      read = readRecord(text.slice(0, index) + added + text.slice(index + cut));
    } catch (error) {
      return error instanceof Refusal;
    }
    return positionsOf(read).length === read.moves.length + 1;
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
