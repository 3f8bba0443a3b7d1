/** 36 plies in which each side builds the same camp, and nothing meets. */
const CAMP = `1716FU 2726FU 3736FU 4746FU 5756FU 6766FU 7776FU 8786FU 9796FU
  1918KY 1817KY 9998KY 9897KY 3938GI 3837GI 7978GI 7877GI 4948KI`
  .split(/\s+/)
  .flatMap((move) => [`+${move}`, `-${move.replace(/\d/g, (digit) => 10 - digit)}`]);

/** Plies 37 on, each with its player's note. The remark on a row says what that note makes of the next move. */
const WORKED = [
  ['+4847KI', '0 -5455FU'], //            38 is too early
  ['-6263KI', '10 +5655FU'], //           39 is too early
  ['+6968KI', '100 -5455FU'], //          40 is bad by 150
  ['-4142KI', '20 +6867KI'], //           41 was expected
  ['+6867KI', '250 -4243KI +5958OU'], //  42 was expected
  ['-4243KI', '-300 -4243KI +5655FU'], // 43 is bad by 80; the line starts with the move itself
  ['+5958OU', '900 %PASS'], //            44 is good by 40
  ['-5152OU', '-380 +5655FU'], //         45 is good by 200
  ['+5857OU', '860 -5455FU'], //          46 changes nothing
  ['-5253OU', '-180'], //                 47 is not counted: no line
  ['+2827HI', '860 -5455FU'], //          48 is bad by 140
  ['-8283HI', '-999 +5655FU'], //         49 is bad by 4001, as a mate is 50 pawns
  ['+8879KA', '1000 -5455FU'], //         50 is bad, but at 10 pawns it is not weighted
  ['-2231KA', '-32000 +5655FU'], //       51 is not counted: decided
  ['+7968KA', '5000 -5455FU'], //         52 is not counted: 50 pawns
  ['-3142KA', '-50 +5655FU'], //          53 is not counted: a bare 0 follows
  ['+2728HI', '30 -5455FU'], //           54 is not counted: nothing follows
  ['-8382HI', '0'],
];

export const WORKED_COUNTS = {
  // Plies 41, 43, 45 and 49
  black: { plain: { moves: 4, bad: 2, good: 1 }, weighted: { moves: 4, bad: 80 + 4001, good: 200 } },
  // Plies 40, 42, 44, 46, 48 and 50
  white: { plain: { moves: 6, bad: 3, good: 1 }, weighted: { moves: 5, bad: 150 + 140, good: 40 } },
};

/** A record as Floodgate writes it, with the opening played from a book. */
export function csaRecord({ black = 'north', white = 'south', ratings = {}, moves = WORKED } = {}) {
  const names = { black, white };
  return [
    ...['V2', `N+${black}`, `N-${white}`, 'PI', '+'],
    ...Object.entries(ratings).map(([side, rating]) => `'${side}_rate:${names[side]}+0a1b:${rating}`),
    ...[...CAMP.map((move) => [move, '0']), ...moves].flatMap(([move, note]) => [move, 'T1', `'** ${note}`]),
    '%TORYO\n',
  ].join('\n');
}

/** Black judges four moves of White's. The first `bad` of them are bad by a pawn, and the rest change nothing. */
export function recordWithBadMoves(bad, options) {
  const moves = WORKED.slice(0, 11).map(([move], index) => {
    const judged = Math.max(0, index / 2 - 1);
    return [move, move.startsWith('+') ? `${100 * Math.min(bad, judged)} -5455FU` : '0'];
  });
  return csaRecord({ ...options, moves });
}
