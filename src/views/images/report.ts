import {
  type Estimate,
  LABELS,
  type Label,
  type MoveReport,
  type Report,
  type SideReport,
  worstMoves,
} from '../../analysis/game/report.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import type { View } from '../../shogi/notation.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import { formatEstimate, leavesTheData, UNRATED } from '../text/estimate.ts';
import { describeEngine, playerName, sideName } from '../text/game.ts';
import { describeMistake, formatFigures, NO_FIGURE, surroundingsOf } from '../text/report.ts';
import { drawBoard } from './board.ts';
import {
  type Box,
  boxAround,
  type Context,
  drawText,
  fillBox,
  fillPath,
  LABEL_COLOURS,
  PALETTE,
  type Point,
  paintShape,
  strokeLine,
  textWidth,
  traceCircle,
  tracePath,
  WIDTH,
} from './canvas.ts';
import { type Cell, drawAxes, drawGamePage, INNER_WIDTH, MARGIN, type Plot, plotPoint, roundTicks } from './page.ts';

const GRAPH = { x: 84, y: 176, width: WIDTH - 84 - 28, height: 300 };
const NUMBERED_MOVES = 3;
const TAG_HEIGHT = 28;
const TAG = { size: 21, bold: true, align: 'center', colour: PALETTE.card } as const;

/** Each label has a shape of its own: a dot, a diamond, and a disc with a cross. */
function drawLabelMark(context: Context, label: Label, { x, y }: Point): void {
  const around = (offsets: [number, number][]) => offsets.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
  if (label === 'mistake') {
    // biome-ignore format: four corners
    tracePath(context, around([[0, -11], [11, 0], [0, 11], [-11, 0]]));
  } else {
    traceCircle(context, { x, y }, label === 'blunder' ? 12 : 6);
  }
  paintShape(context, LABEL_COLOURS[label], label === 'inaccuracy' ? PALETTE.ink : PALETTE.card, 3.5);
  if (label !== 'blunder') return;
  // biome-ignore format: two strokes
  for (const slope of [5, -5]) strokeLine(context, around([[-5, -slope], [5, slope]]), PALETTE.card, 3);
}

function sharedArea(a: Box, b: Box): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, across) * Math.max(0, down);
}

/** The place beside a mark that hides least and stays in the plot, trying `outward` (up is −1) first. */
function placeTag(mark: Point, width: number, outward: number, plot: Box, taken: readonly Box[]): Box {
  const aside = width / 2 + 16;
  const places = [outward * 34, 0, -outward * 34]
    .flatMap((dy) => (dy === 0 ? [aside, -aside] : [0, aside - 12, 12 - aside]).map((dx) => ({ dx, dy })))
    .map(({ dx, dy }) => boxAround({ x: mark.x + dx, y: mark.y + dy }, width, TAG_HEIGHT));
  // A tag may hang a little over the edge, to stay level with a mark at 0% or 100%.
  const room = { ...plot, y: plot.y - 10, height: plot.height + 20 };
  const cost = (place: Box) =>
    Math.round(taken.reduce((sum, box) => sum + sharedArea(place, box), width * TAG_HEIGHT - sharedArea(place, room)));
  return places.reduce((best, place) => (cost(place) < cost(best) ? place : best));
}

/** Fills between the line and 50%: dark where Black is ahead, and light where White is. */
function fillAdvantage(context: Context, plot: Plot, line: Point[]): void {
  const { x, width, height } = plot.box;
  const [left, right] = [plotPoint(plot, plot.x[0], 50), plotPoint(plot, plot.x[1], 50)];
  for (const side of SIDES) {
    context.save();
    context.beginPath();
    context.rect(x, side === 'black' ? left.y - height : left.y, width, height);
    context.clip();
    tracePath(context, [left, ...line, right]);
    fillPath(context, side === 'black' ? PALETTE.blackArea : PALETTE.card);
    context.restore();
  }
}

/** Black's win rate through the game. Every labelled move is marked, and the worst are numbered. */
function drawWinRateGraph(context: Context, report: Report, box: Box, language: Language): void {
  const plies = report.winRates.length - 1;
  const plot: Plot = { box, x: [0, plies], y: [0, 100] };
  const pointAt = (ply: number) => plotPoint(plot, ply, report.winRates[ply] ?? 50);
  const line = report.winRates.map((_, ply) => pointAt(ply));

  fillBox(context, box, PALETTE.plot);
  drawAxes(context, plot, {
    x: roundTicks(0, plies, 8),
    y: [0, 25, 50, 75, 100].map((value) => ({ value, label: value % 50 === 0 ? `${value}%` : '' })),
  });
  fillAdvantage(context, plot, line);
  strokeLine(context, [plotPoint(plot, 0, 50), plotPoint(plot, plies, 50)], PALETTE.muted, 1.5);
  strokeLine(context, line, PALETTE.ink, plies > 300 ? 1.5 : 3);

  const taken = SIDES.map((side) => {
    const name = sideName(report.game, side, language);
    const text = TEXT.report.ahead(name)[language];
    const style = { size: 20, bold: true, colour: PALETTE.muted };
    const y = side === 'black' ? box.y + 20 : box.y + box.height - 20;
    // The backing shows only where a game starts lopsided, and the filled area runs under the words.
    const backing = { x: box.x + 4, y: y - 15, width: textWidth(context, text, style) + 12, height: 30 };
    fillBox(context, backing, `${PALETTE.plot}d9`, 6);
    drawText(context, text, { x: box.x + 10, y }, style);
    return backing;
  });

  const marked = worstMoves(report).flatMap(({ label, ply, side }) => (label ? [{ label, ply, side }] : []));
  for (const { label, ply } of marked.toReversed()) {
    if (label === 'blunder') strokeLine(context, [pointAt(ply - 1), pointAt(ply)], LABEL_COLOURS[label], 4.5);
  }
  for (const { label, ply } of marked.toReversed()) {
    drawLabelMark(context, label, pointAt(ply));
    taken.push(boxAround(pointAt(ply), 22, 22));
  }
  taken.push(...line.map((point) => boxAround(point, 8, 8)));
  for (const { ply, side } of marked.slice(0, NUMBERED_MOVES)) {
    const width = textWidth(context, `${ply}`, TAG) + 16;
    const tag = placeTag(pointAt(ply), width, side === 'black' ? 1 : -1, box, taken);
    context.beginPath();
    context.roundRect(tag.x, tag.y, tag.width, tag.height, 7);
    // The tag takes the colour of the side that made the move.
    const [fill, ink] = side === 'black' ? [PALETTE.ink, PALETTE.card] : [PALETTE.card, PALETTE.ink];
    paintShape(context, fill, ink, 3);
    drawText(context, `${ply}`, { x: tag.x + width / 2, y: tag.y + tag.height / 2 }, { ...TAG, colour: ink });
    taken.push(tag);
  }
}

function drawPlayer(context: Context, { game }: Report, side: Side, language: Language): void {
  const card = { x: side === 'black' ? MARGIN : WIDTH / 2 + 6, y: MARGIN, width: INNER_WIDTH / 2 - 6, height: 92 };
  const [fill, ink, muted] =
    side === 'black' ? [PALETTE.blackArea, PALETTE.card, PALETTE.rule] : [PALETTE.card, PALETTE.ink, PALETTE.muted];
  fillBox(context, card, side === 'black' ? fill : PALETTE.rule, 12);
  fillBox(context, { x: card.x + 2, y: card.y + 2, width: card.width - 4, height: card.height - 4 }, fill, 10);

  const x = card.x + 16;
  const name = { size: 31, bold: true, colour: ink, maxWidth: card.width - 32 };
  drawText(context, playerName(game, side, language), { x, y: card.y + 30 }, name);

  const y = card.y + 68;
  let right = card.x + card.width - 12;
  if (game.winner === side) {
    const won = TEXT.report.won[language];
    const style = { size: 21, bold: true, align: 'center' } as const;
    const width = textWidth(context, won, style) + 24;
    right -= width;
    fillBox(context, { x: right, y: y - 15, width, height: 30 }, PALETTE.wood, 15);
    drawText(context, won, { x: right + width / 2, y }, style);
  }
  const { rank, rating } = game[side];
  const details = [sideName(game, side, language), rank, rating].filter((detail) => detail !== undefined).join(' · ');
  drawText(context, details, { x, y }, { size: 22, colour: muted, maxWidth: right - x - 8 });
}

const estimatesOf = (report: Report) => SIDES.flatMap((side) => report[side].estimate ?? []);

function estimateCell({ estimate, unrated }: SideReport, scale: keyof Estimate, language: Language): Cell {
  if (!estimate) return { text: NO_FIGURE, note: UNRATED[unrated ?? 'short'].brief[language], colour: PALETTE.muted };
  const { value, range } = formatEstimate(estimate, language)[scale];
  return { text: value, note: range, bold: true };
}

function figureRows(report: Report, language: Language): Cell[][] {
  const row = (name: Cell, cell: (side: SideReport) => Cell) => [name, cell(report.black), cell(report.white)];
  const figure = (key: keyof typeof TEXT.report.figures) => ({ text: TEXT.report.figures[key][language] });
  const figures = (side: SideReport) => formatFigures(side, language);
  const scales = estimatesOf(report).length > 0 ? (['wars', 'quest'] as const) : (['wars'] as const);
  return [
    ...LABELS.toReversed().map((label) =>
      row(
        { text: TEXT.labels[label][language], mark: (context, centre) => drawLabelMark(context, label, centre) },
        ({ counts }) => ({ text: `${counts[label]}`, bold: true, colour: counts[label] ? PALETTE.ink : PALETTE.muted }),
      ),
    ),
    row(figure('matchRate'), (side) => ({ text: figures(side).matchRate, bold: true })),
    row(figure('winRateLoss'), (side) => ({ text: figures(side).winRateLoss, bold: true })),
    row(figure('meanLoss'), (side) => ({ text: figures(side).meanLoss, note: figures(side).counted, bold: true })),
    ...scales.map((scale) =>
      row({ text: TEXT.estimate.scales[scale][language] }, (side) => estimateCell(side, scale, language)),
    ),
  ];
}

/** The report at a glance, as a PNG: who played and who won, the win-rate graph, and each side's figures. */
export async function drawSummary(report: Report, language: Language): Promise<Buffer> {
  const rows = figureRows(report, language);
  const footnotes = [
    ...(estimatesOf(report).length > 0 ? [TEXT.estimate.rangeNote[language]] : []),
    ...(estimatesOf(report).some(leavesTheData) ? [TEXT.estimate.beyondTheData[language]] : []),
    describeEngine(report, language),
  ];
  return drawGamePage({ game: report.game, language, tableTop: 524, rows, footnotes }, (context) => {
    for (const side of SIDES) drawPlayer(context, report, side, language);
    drawWinRateGraph(context, report, GRAPH, language);
  });
}

/** The position before a labelled move as a PNG, with arrows for that move and the better one. */
export async function drawMistake(report: Report, move: MoveReport, view: View): Promise<Buffer> {
  const { before, previous } = surroundingsOf(report, move);
  const { title, reason, betterLine, played, better } = describeMistake(report, move, view);
  const declares = move.best === DECLARATION;
  const nameOf = (side: Side) => playerName(report.game, side, view.language);
  return drawBoard({
    ...view,
    sfen: before.sfen,
    lastMove: previous,
    arrows: [
      { kind: 'played', usi: move.usi, label: played },
      ...(declares ? [] : [{ kind: 'better' as const, usi: move.best, label: better }]),
    ],
    names: { black: nameOf('black'), white: nameOf('white') },
    caption: title,
    note: declares ? `${reason} ${betterLine}` : reason,
  });
}
