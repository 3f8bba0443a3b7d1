import {
  evaluationsOf,
  FIRST_PLY,
  type JudgedSide,
  judgeGame,
  LIMIT_CP,
  PAWN_CP,
  VARIANTS,
  VERDICTS,
} from '../../analysis/floodgate/rates.ts';
import { paperRatings } from '../../analysis/floodgate/tally.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { type Game, SIDES, type Side } from '../../shogi/game.ts';
import {
  floodgateCaveats,
  formatEvidence,
  formatPaperRating,
  formatRate,
  NO_RATE,
  paperRatingName,
} from '../text/floodgate.ts';
import { playerName, sideName } from '../text/game.ts';
import { type Context, drawText, fillBox, PALETTE, strokeLine, WIDTH } from './canvas.ts';
import { CENTRED, type Cell, drawAxes, drawGamePage, MARGIN, type Plot, plotPoint, roundTicks } from './page.ts';

const GRAPH = { x: 84, y: 208, width: WIDTH - 84 - 28, height: 320 };
const CURVE_COLOURS: Record<Side, string> = { black: PALETTE.ink, white: PALETTE.lastMove };
const TICK_PAWNS = [-50, -10, -3, 0, 3, 10, 50];

/** Linear near 0 and logarithmic far from it, so that the middle game and the finish can both be read. */
const heightOf = (cp: number): number => Math.asinh(cp / (2 * PAWN_CP));

const signed = (pawns: number): string => (pawns > 0 ? `+${pawns}` : `${pawns}`.replace('-', '−'));

/** A player, and the key to its curve. */
function drawPlayer(context: Context, game: Game, side: Side, language: Language): void {
  const y = side === 'black' ? 42 : 88;
  fillBox(context, { x: MARGIN, y: y - 4, width: 40, height: 8 }, CURVE_COLOURS[side], 4);
  const details = [sideName(game, side, language), game[side].rating].filter((each) => each !== undefined).join(' · ');
  const style = { size: 22, colour: PALETTE.muted, align: 'right', maxWidth: 200 } as const;
  const taken = drawText(context, details, { x: WIDTH - MARGIN, y }, style);
  const x = MARGIN + 54;
  const maxWidth = WIDTH - MARGIN - taken - 16 - x;
  drawText(context, playerName(game, side, language), { x, y }, { size: 31, bold: true, maxWidth });
}

function drawCurves(context: Context, game: Game, language: Language): void {
  const plies = game.moves.length;
  const top = 1.04 * heightOf(LIMIT_CP.plain);
  const plot: Plot = { box: GRAPH, x: [0, plies], y: [-top, top] };
  const small = { size: 20, colour: PALETTE.muted };
  const title = TEXT.floodgate.graphTitle[language];
  drawText(context, title, { x: WIDTH / 2, y: GRAPH.y - 22 }, { ...small, ...CENTRED });

  fillBox(context, GRAPH, PALETTE.card);
  // The opening is shaded, as its moves are not judged.
  fillBox(context, { ...GRAPH, width: GRAPH.width * Math.min(1, (FIRST_PLY - 1) / plies) }, PALETTE.plot);
  const ticks = TICK_PAWNS.map((pawns) => ({ value: heightOf(pawns * PAWN_CP), label: signed(pawns) }));
  drawAxes(context, plot, { x: roundTicks(0, plies, 8), y: ticks });
  strokeLine(context, [plotPoint(plot, 0, 0), plotPoint(plot, plies, 0)], PALETTE.muted, 1.5);
  for (const side of SIDES) {
    const name = sideName(game, side, language);
    const y = GRAPH.y + (side === 'black' ? 28 : GRAPH.height - 28);
    const ahead = TEXT.report.ahead(name)[language];
    drawText(context, ahead, { x: GRAPH.x + 10, y }, { ...small, bold: true });
    const curve = [...evaluationsOf(game, side)].map(([ply, { cp }]) => plotPoint(plot, ply, heightOf(cp)));
    strokeLine(context, curve, CURVE_COLOURS[side], plies > 300 ? 2 : 3);
  }
}

function rateRows(judged: readonly JudgedSide[], language: Language): Cell[][] {
  const blank: Cell = { text: NO_RATE, colour: PALETTE.muted };
  const row = (name: Cell, cell: (side: JudgedSide) => Cell) => [
    name,
    ...SIDES.map((side) => judged.filter((each) => each.side === side).map(cell)[0] ?? blank),
  ];
  const rates = VARIANTS.flatMap((variant) =>
    VERDICTS.map((verdict) => {
      const note = variant === 'weighted' ? TEXT.floodgate.weightedUnit[language] : undefined;
      return row({ text: TEXT.floodgate.rates[variant][verdict][language], note }, ({ counts }) => {
        if (counts[variant].moves === 0) return blank;
        const evidence = formatEvidence(counts, variant, verdict, language);
        return { text: formatRate(counts, variant, verdict), note: evidence, bold: true };
      });
    }),
  );
  const ratings = VERDICTS.map((verdict) =>
    row({ text: paperRatingName(verdict)[language] }, ({ judge, counts }) => {
      const found = paperRatings(judge, counts).find((each) => each.verdict === verdict);
      return found ? { text: formatPaperRating(found.rating, language), colour: PALETTE.muted } : blank;
    }),
  ).filter((cells) => cells.slice(1).some((cell) => cell !== blank));
  return [...rates, ...ratings];
}

/** An engine game at a glance, as a PNG: the players, their own evaluations, and how each judged the other's moves. */
export async function drawFloodgate(game: Game, language: Language): Promise<Buffer> {
  const judged = judgeGame(game);
  const rows = rateRows(judged, language);
  const footnotes = floodgateCaveats(game, judged, language);
  return drawGamePage({ game, language, tableTop: 576, rows, footnotes }, (context) => {
    for (const side of SIDES) drawPlayer(context, game, side, language);
    drawCurves(context, game, language);
  });
}
