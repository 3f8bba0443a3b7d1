import fc from 'fast-check';
import { formatCSAMove, formatKIFMove, Position } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { parseMove } from '../../src/kifu/moves.ts';
import { positionsOf } from '../../src/kifu/replay.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { formatLine, formatMove } from '../../src/shogi/notation.ts';
import { legalMoves } from '../../src/shogi/rules.ts';
import { arbitraryGame } from '../support/random-games.ts';
import { MOVES } from '../support/records.ts';

const at = (sfen) => Position.newBySFEN(sfen);
const start = at(START_SFEN);
const afterMoves = (count) =>
  positionsOf({ initialSfen: START_SFEN, moves: MOVES.slice(0, count).map((usi) => ({ usi })) }).at(-1);

describe('legalMoves', () => {
  const perft = (position, depth) =>
    legalMoves(position).reduce((sum, usi) => {
      if (depth === 1) return sum + 1;
      const next = position.clone();
      next.doMove(next.createMoveByUSI(usi));
      return sum + perft(next, depth - 1);
    }, 0);

  test('matches the published counts', () => {
    expect(perft(start, 3)).toBe(25_470);
    expect(perft(at('R8/2K1S1SSk/4B4/9/9/9/9/9/1L1L1L3 b RBGSNLP3g3n17p 1'), 1)).toBe(593);
    expect(perft(at('l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p 1'), 2)).toBe(28_684);
  });
});

describe('notation', () => {
  test('writes a line', () => {
    expect(formatLine(start, MOVES, 'japanese')).toBe('▲７六歩 △３四歩 ▲２二角成 △同銀 ▲４五角 △５二金右');
    expect(formatLine(start, MOVES, 'western')).toBe('P-7f P-3d Bx2b+ Sx2b B*4e G6a-5b');
    expect(formatLine(afterMoves(3), ['3a2b'], 'japanese', '8h2b+')).toBe('△同銀');
  });

  test.each([
    ['k8/9/9/9/9/9/9/9/K2GGG3 b G 1', '5i5h', '▲５八金直', 'G5i-5h'],
    ['k8/9/9/9/9/9/9/9/K2GGG3 b G 1', 'G*5h', '▲５八金打', 'G*5h'],
    ['k8/9/9/9/9/9/9/3G5/K2G1G3 b - 1', '6i5h', '▲５八金左上', 'G6i-5h'],
    ['k8/9/9/9/9/9/4G4/3G5/K8 b - 1', '6h5h', '▲５八金寄', 'G6h-5h'],
    ['k8/9/9/9/9/9/4G4/3G5/K8 b - 1', '5g5h', '▲５八金引', 'G5g-5h'],
    ['k8/9/9/9/9/9/9/9/K3+R+R3 b - 1', '5i5h', '▲５八龍左', '+R5i-5h'],
    ['k8/9/9/4S4/9/9/9/9/K8 b - 1', '5d5c', '▲５三銀不成', 'S-5c='],
  ])('%s %s is %s and %s', (sfen, usi, japanese, western) => {
    expect([formatMove(at(sfen), usi, 'japanese'), formatMove(at(sfen), usi, 'western')]).toEqual([japanese, western]);
  });
});

describe('parseMove', () => {
  const forms = (usi, plies, texts) => texts.split('|').map((text) => [text, usi, plies]);
  test.each([
    ...forms(
      '7g7f',
      0,
      '７六歩|76歩|七六歩|７６歩|76ふ|76フ|76ﾌ|▲7六歩|☗７六歩|☖76歩|▲ 7 6 歩|７六歩(77)|76歩。|先手76歩',
    ),
    ...forms(
      '7g7f',
      0,
      'P-7f|P-76|p7f|P76|P7g-7f|☗P-7f|Ｐ－７ｆ|P–7f|P - 7f|7g7f|7G7F|7g-7f|7776|77-76|7776FU|+7776FU|`7g7f`|歩-76',
    ),
    ...forms(
      '8h2b+',
      2,
      '22角成|22かくなる|22角なり|２ニ角成|2二角 成|22角+|Bx2b+|B-22+|8822+|8822UM|２二角成(88)|２二角(88)成',
    ),
    ...forms('8h2b', 2, '22角不成|22かくならず|22角生|Bx2b=|8h2b|8822|8822KA|２二角(88)'),
    ...forms('3a2b', 3, '同銀|同　銀|△同銀|どうぎん|同じく銀|２二同銀|同２二銀|22銀|Sx2b|S×22'),
    ...forms('B*4e', 4, "45角|45角打|45かくうつ|B*4e|b*4e|B'45|B’45|B\\*4e|B@4e|B4e|0045KA|４五角打(00)"),
    ...forms('6a5b', 5, '52金右|52きんみぎ|52金右上|G6a-5b|G61-52|G(61)-52'),
  ])('%s is %s', (text, usi, plies) => {
    expect(parseMove(afterMoves(plies), text, MOVES[plies - 1])).toEqual({ kind: 'move', usi });
  });

  test('offers the choices when a piece or a promotion is left open', () => {
    expect(parseMove(start, '58金')).toEqual({ kind: 'ambiguous', choices: ['6i5h', '4i5h'] });
    expect(parseMove(afterMoves(2), 'Bx2b')).toEqual({ kind: 'ambiguous', choices: ['8h2b+', '8h2b'] });
  });

  test('needs no word for what is forced', () => {
    expect(parseMove(at('k8/8P/9/9/9/9/9/9/K8 b - 1'), '11歩')).toEqual({ kind: 'move', usi: '1b1a+' });
    expect(parseMove(at('k4r3/9/9/9/9/9/9/3G1G3/5K3 b - 1'), '58金')).toEqual({ kind: 'move', usi: '6h5h' });
  });

  test.each([
    ['two-pawns', 'k8/9/9/9/9/9/4P4/9/K8 b P 1', '55歩'],
    ['king-in-check', 'k3r4/9/9/9/9/9/9/4G4/4K4 b - 1', '48金'],
    ['king-in-check', 'k3r4/9/9/9/9/9/9/9/4K4 b P 1', 'P*1e'],
    ['pawn-drop-mate', 'kl7/1p7/G8/9/9/9/9/9/K8 b P 1', '92歩'],
    ['dead-piece', 'k8/9/9/9/9/9/9/9/K8 b N 1', 'N*5b'],
    ['dead-piece', 'k8/8P/9/9/9/9/9/9/K8 b - 1', '1b1a'],
    ['not-in-hand', START_SFEN, '55金打'],
    ['not-in-hand', START_SFEN, 'K*5e'],
    ['not-in-hand', START_SFEN, '0055TO'],
    ['occupied', 'k8/9/9/9/4p4/9/9/9/K8 b G 1', 'G*5e'],
    ['unreachable', START_SFEN, '55角'],
    ['unreachable', START_SFEN, '2h2c+'],
    ['unreachable', START_SFEN, '3c3d'],
    ['unreachable', START_SFEN, '78金左'],
    ['unreachable', START_SFEN, '７六銀(77)'],
    ['own-piece', START_SFEN, '77角'],
    ['cannot-promote', START_SFEN, '76歩成'],
    ['no-previous-move', START_SFEN, '同歩'],
  ])('%s: %s %s', (reason, sfen, text) => {
    const explanation = { en: expect.stringMatching(/\.$/), ja: expect.stringMatching(/。$/) };
    expect(parseMove(at(sfen), text)).toEqual({ kind: 'illegal', reason, explanation });
  });

  test.each(['', 'hello', 'gg', '7g7f 3c3d', '76歩かな', '7j7f', '2025', '投了', '7'.repeat(5000)])(
    '%.12s is no move',
    (text) => {
      expect(parseMove(start, text)).toEqual({ kind: 'unreadable' });
    },
  );

  const expectReadBack = (position, previous?) => {
    const misread = legalMoves(position).flatMap((usi) => {
      const move = position.createMoveByUSI(usi);
      const japanese = formatMove(position, usi, 'japanese', previous);
      const western = formatMove(position, usi, 'western');
      const texts = [usi, japanese, western, western.replace(/[a-i]/g, (rank) => `${rank.charCodeAt(0) - 96}`)];
      return [...texts, formatKIFMove(move), formatCSAMove(move)].filter(
        (text) => parseMove(position, text, previous).usi !== usi,
      );
    });
    expect(misread, position.sfen).toEqual([]);
  };

  test('reads back each legal move of a game, in each notation', () => {
    const property = fc.property(arbitraryGame(), (game) =>
      expectReadBack(positionsOf(game).at(-1), game.moves.at(-1).usi),
    );
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('reads back each move of like pieces that crowd one another', () => {
    const crowds = fc.constantFrom(['G', 4], ['S', 4], ['+P', 6], ['N', 4], ['+R', 2], ['+B', 2], ['R', 2], ['B', 2]);
    const squares = fc.uniqueArray(fc.nat(15), { minLength: 6, maxLength: 6 });
    const property = fc.property(crowds, squares, fc.boolean(), ([piece, count], places, isWhite) => {
      const cell = (index) => (places.slice(0, count).includes(index) ? piece : '1');
      const rows = [0, 4, 8, 12].map((first) => `2${[0, 1, 2, 3].map((x) => cell(first + x)).join('')}3`);
      const sfen = `9/9/${rows.join('/')}/9/9/9 b ${piece.at(-1)} 1`;
      expectReadBack(at(isWhite ? sfen.toLowerCase().replace(' b ', ' w ') : sfen));
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });
});
