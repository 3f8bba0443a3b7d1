import fc from 'fast-check';
import {
  exportCSA,
  exportJKFString,
  exportKI2,
  exportKIF,
  Position,
  Record,
  RecordMetadataKey,
  SpecialMoveType,
} from 'tsshogi';
import { expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { Refusal } from '../../src/shared/refusal.ts';
import { formatLine } from '../../src/shogi/notation.ts';
import { randomGame } from '../support/random-games.ts';
import { CSA, KI2, KIF, KIF_MOVES, refusalOf, usisOf } from '../support/records.ts';

/** The game as programs export it, with names, times and a comment. */
function exportsOf(game) {
  const record = new Record();
  record.metadata.setStandardMetadata(RecordMetadataKey.BLACK_NAME, '葵 二段');
  record.metadata.setStandardMetadata(RecordMetadataKey.WHITE_NAME, 'ren');
  for (const [ply, { usi, seconds }] of game.moves.entries()) {
    record.append(record.position.createMoveByUSI(usi));
    record.current.setElapsedMs(seconds * 1000);
    if (ply === 4) record.current.comment = '▲２六歩もある';
  }
  const usi = `${record.usi} resign`;
  record.append(SpecialMoveType.RESIGN);
  const kif = exportKIF(record);
  const resultAbove = `結末：投了\n勝者：${game.winner === 'black' ? '▲' : '△'}\n${kif}`;
  return { kif, resultAbove, ki2: exportKI2(record), csa: exportCSA(record), jkf: exportJKFString(record), usi };
}

function readOrRefuse(input) {
  try {
    return readRecord(input);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const isSame = (read, game) => usisOf(read).join() === usisOf(game).join() && read.winner === game.winner;

test('a record cut at any length is refused, or read whole, or read with a warning', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const game = randomGame(seed, { plies: 16 });
    for (const [format, text] of Object.entries(exportsOf(game))) {
      const bytes = Buffer.from(text);
      for (let length = 1; length <= bytes.length; length++) {
        const read = readOrRefuse(bytes.subarray(0, length));
        if (length === bytes.length) expect(isSame(read, game) && !read.warnings, format).toBe(true);
        // A record with no moves is never rated.
        if (!read || read.moves.length === 0 || read.warnings || isSame(read, game)) continue;
        // A USI command that is cut between moves is a whole one. It is shown as having no result.
        const isOpening = format === 'usi' && usisOf(read).every((usi, ply) => usi === game.moves[ply].usi);
        expect(isOpening && read.winner === null, String(bytes.subarray(0, length))).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 11, numRuns: 2, endOnFailure: true });
});

test('a record with one spoilt move is refused, or read rightly, or read with a warning', () => {
  const games = [1, 2, 3].map((seed) => randomGame(seed, { plies: 30 }));
  const SPOILERS = [
    (move, at, wrong) => move.slice(0, at) + wrong + move.slice(at + 1),
    (move, at, wrong) => move.slice(0, at) + wrong + move.slice(at),
    (move, at) => move.slice(0, at) + move.slice(at + 1),
    (move, at) => move.slice(0, at) + move.slice(at + 1, at + 2) + move[at] + move.slice(at + 2),
  ];
  const writings = games.flatMap((game) => {
    const { kif, ki2, csa } = exportsOf(game);
    const typed = (notation) => formatLine(new Position(), usisOf(game), notation);
    return [
      [kif, /(?<=^ *\d+ )[１-９同][^ ]+/gm],
      [ki2, /(?<!\*)[▲△][^ ▲△\n]+/g],
      [csa, /^[+-]\d{4}[A-Z]{2}/gm],
      [
        `${typed('japanese')
          .replace(/[▲△☗☖]/g, ' ')
          .normalize('NFKC')}\n投了`,
        /[\d同]\S+/g,
      ],
      [`${typed('western').replace(/[▲△☗☖]/g, '')} resigns`, /\S*\d[a-i]\S*/g],
      [`${usisOf(game).join('\n')}\nresign`, /^\S*\d\S*/gm],
    ].map(([text, pattern]) => ({ game, text, moves: [...text.matchAll(pattern)] }));
  });
  for (const { game, text } of writings) expect(isSame(readRecord(text), game), text).toBe(true);

  // The last move is the hard case, since no later one can fail because of it.
  const fromEnd = fc.oneof(fc.constant(0), fc.nat(29));
  const parts = [
    fc.constantFrom(...writings),
    fromEnd,
    fc.constantFrom(...SPOILERS),
    fc.nat(),
    fc.constantFrom(...'0qz球あ'),
  ];
  const property = fc.property(...parts, ({ game, text, moves }, back, spoil, at, wrong) => {
    const { 0: move, index } = moves.at(-1 - back);
    const spoilt = spoil(move, at % move.length, wrong);
    const read = readOrRefuse(text.slice(0, index) + spoilt + text.slice(index + move.length));
    if (!read || read.warnings || isSame(read, game)) return;
    // Nothing can show a slip that spells another legal move. It changes that move alone.
    const changed = usisOf(read).filter((usi, ply) => usi !== game.moves[ply].usi);
    expect([changed.length, read.moves.length, read.winner], `${move} as ${spoilt}`).toEqual([
      1,
      game.moves.length,
      game.winner,
    ]);
    expect(spoilt, move).not.toContain(wrong);
  });
  fc.assert(property, { seed: 12, numRuns: 1000, endOnFailure: true });
});

const upTo = (record, end) => record.slice(0, record.indexOf(end) + end.length);

test.each([
  ...[
    '3 ２二角',
    '２二角成',
    '成(',
    '成(8',
    '成(88)',
    '(88) (',
    '( 0:10/00:',
    '5 ４五角',
    '\n   4',
    '4 同',
    '7 投',
  ].map((end) => upTo(KIF, end)),
  ...['T5\n+', '+88', '+8822U', 'UM\nT', '%', '%TOR'].map((end) => upTo(CSA, end)),
  ...['△同', '\n▲４', '\nま', 'まで6', '手で', '手で後手の'].map((end) => upTo(KI2, end)),
  upTo(KIF, '( 0:10').replaceAll('\n', ' '),
  `\`\`\`\n${upTo(KIF, '( 0:10')}\n\`\`\``,
  '1. P-7f P-3d 2. P-2f {a quiet',
  '1. P-7f P-3d 2. P-2f\n(P-8d',
  Buffer.from(upTo(KIF, '4 同')).subarray(0, -1),
])('a record that stops in mid-line is called cut: %j', (input) => {
  expect(refusalOf(input).text.en).toContain('cut off');
});

test('a record that stops between lines is read, and says where it stops', () => {
  const { moves, warnings } = readRecord(KIF_MOVES.trimEnd());
  expect(moves).toHaveLength(6);
  expect(warnings).toEqual([
    { code: 'no-ending', text: { en: expect.stringContaining('move 6'), ja: expect.stringContaining('6手目') } },
  ]);
  expect(readRecord('7g7f').warnings).toBeUndefined();
});
