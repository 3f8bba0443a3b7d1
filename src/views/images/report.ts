import { LABELS, type Label, type MoveReport, type Report, type SideReport } from '../../analysis/game/report.ts';
import { type LineKind, linesOf, type Story } from '../../analysis/game/story.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import { formatMove, type View } from '../../shogi/notation.ts';
import { DECLARATION, isCheckmate, positionAfter } from '../../shogi/rules.ts';
import { formatEstimate, leavesTheData, UNRATED } from '../text/estimate.ts';
import { describeEngine, playerName, sideName } from '../text/game.ts';
import { describeMistake, formatFigures, NO_FIGURE, surroundingsOf } from '../text/report.ts';
import type { Arrow } from './arrows.ts';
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

const GRAPH = { x: 84, y: 210, width: WIDTH - 84 - 28, height: 266 };
const TAG = { width: 66, height: 32, pitch: 72, rise: 26 };
/** The marks of moves that have no board are smaller, so that each tag's own stands out. */
const MINOR_MARK = 0.62;

/** Each label has a shape of its own: a dot, a diamond, and a disc with a cross. A missed mate with no label is a square. */
function drawLabelMark(context: Context, label: Label | null, { x, y }: Point, scale = 1): void {
  const around = (offsets: [number, number][]) => offsets.map(([dx, dy]) => ({ x: x + scale * dx, y: y + scale * dy }));
  if (label === null) {
    fillBox(context, boxAround({ x, y }, 17 * scale, 17 * scale), PALETTE.blue, 3);
    return;
  }
  if (label === 'mistake') {
    // biome-ignore format: four corners
    tracePath(context, around([[0, -11], [11, 0], [0, 11], [-11, 0]]));
  } else {
    traceCircle(context, { x, y }, scale * (label === 'blunder' ? 12 : 7));
  }
  paintShape(context, LABEL_COLOURS[label], label === 'inaccuracy' ? PALETTE.ink : PALETTE.card, 3.5 * scale);
  if (label !== 'blunder') return;
  // biome-ignore format: two strokes
  for (const slope of [5, -5]) strokeLine(context, around([[-5, -slope], [5, slope]]), PALETTE.card, 3 * scale);
}

/** Where each tag goes across the picture: over its mark, or as near as its neighbours and the edges allow. */
export function spreadTags(marks: readonly number[], left: number, right: number): number[] {
  const placed: number[] = [];
  for (const x of marks) placed.push(Math.max(x, (placed.at(-1) ?? left - TAG.pitch) + TAG.pitch));
  return placed.map((x, index) => Math.min(x, right - (marks.length - 1 - index) * TAG.pitch));
}

/** In a row over the graph, each with a line down to its mark. A tag has the colour of the side that moved. */
function drawTags(context: Context, moves: readonly MoveReport[], pointAt: (ply: number) => Point, box: Box): void {
  const marks = moves.map(({ ply }) => pointAt(ply).x);
  const places = spreadTags(marks, box.x + TAG.width / 2, WIDTH - 12 - TAG.width / 2);
  for (const [index, { ply, side }] of moves.entries()) {
    const [mark, centre] = [pointAt(ply), { x: itemAt(places, index), y: box.y - TAG.rise }];
    const leader = [{ ...centre, y: centre.y + TAG.height / 2 }, { x: mark.x, y: box.y }, mark];
    strokeLine(context, leader, `${PALETTE.card}b3`, 5);
    strokeLine(context, leader, PALETTE.blue, 2.5);
    const [fill, ink] = side === 'black' ? [PALETTE.ink, PALETTE.card] : [PALETTE.card, PALETTE.ink];
    const { x, y, width, height } = boxAround(centre, TAG.width, TAG.height);
    context.beginPath();
    context.roundRect(x, y, width, height, 8);
    paintShape(context, fill, PALETTE.ink, 3);
    drawText(context, `${ply}`, centre, { size: 24, bold: true, align: 'center', colour: ink, maxWidth: width - 6 });
  }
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

/** Black's win rate through the game. Every labelled move is marked, and those with a board are numbered. */
function drawWinRateGraph(context: Context, report: Report, story: Story, box: Box, language: Language): void {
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

  for (const side of SIDES) {
    const name = sideName(report.game, side, language);
    const text = TEXT.report.ahead(name)[language];
    const style = { size: 20, bold: true, colour: PALETTE.muted };
    const y = side === 'black' ? box.y + 20 : box.y + box.height - 20;
    // The backing shows only where a game starts lopsided, and the filled area runs under the words.
    const backing = { x: box.x + 4, y: y - 15, width: textWidth(context, text, style) + 12, height: 30 };
    fillBox(context, backing, `${PALETTE.plot}d9`, 6);
    drawText(context, text, { x: box.x + 10, y }, style);
  }

  const marked = story.moments.flatMap(({ turns }) => turns).sort((a, b) => a.loss - b.loss);
  const tagged = story.boards.map(({ move }) => move);
  for (const { label, ply } of marked) {
    if (label === 'blunder') strokeLine(context, [pointAt(ply - 1), pointAt(ply)], LABEL_COLOURS[label], 4.5);
  }
  for (const move of marked)
    if (!tagged.includes(move)) drawLabelMark(context, move.label, pointAt(move.ply), MINOR_MARK);
  drawTags(context, tagged, pointAt, box);
  for (const { label, ply } of tagged) drawLabelMark(context, label, pointAt(ply));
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

function estimateCell({ estimate, unrated }: SideReport, language: Language): Cell {
  if (!estimate) return { text: NO_FIGURE, note: UNRATED[unrated ?? 'short'].brief[language], colour: PALETTE.muted };
  const { value, shortRange } = formatEstimate(estimate, language).wars;
  return { text: shortRange, note: TEXT.estimate.about(value)[language], bold: true };
}

function figureRows(report: Report, { missedMates }: Story, language: Language): Cell[][] {
  const row = (name: Cell, cell: (side: Side) => Cell) => [name, ...SIDES.map(cell)];
  function countRow(name: Localized, label: Label | null, countOf: (side: Side) => number): Cell[] {
    const heading: Cell = { text: name[language], mark: (context, centre) => drawLabelMark(context, label, centre) };
    return row(heading, (side) => ({
      text: `${countOf(side)}`,
      bold: true,
      colour: countOf(side) ? PALETTE.ink : PALETTE.muted,
    }));
  }
  const figureRow = (key: 'meanLoss' | 'matchRate', note?: string) =>
    row({ text: TEXT.report.figures[key][language], note }, (side) => ({
      text: formatFigures(report, side)[key],
      bold: true,
    }));
  const matesMissed = (side: Side) => missedMates.filter(({ move }) => move.side === side).length;
  return [
    ...LABELS.toReversed().map((label) => countRow(TEXT.labels[label], label, (side) => report[side].counts[label])),
    ...(missedMates.length > 0 ? [countRow(TEXT.story.headings.missedMate, null, matesMissed)] : []),
    figureRow('matchRate'),
    figureRow('meanLoss', TEXT.report.lowerIsBetter[language]),
    row({ text: TEXT.estimate.playedLike[language], note: TEXT.estimate.scales.wars[language] }, (side) =>
      estimateCell(report[side], language),
    ),
  ];
}

/** The report at a glance, as a PNG: who played and who won, the win-rate graph, and each side's figures. */
export async function drawSummary(report: Report, story: Story, language: Language): Promise<Buffer> {
  const rows = figureRows(report, story, language);
  const footnotes = [
    ...(estimatesOf(report).length > 0 ? [TEXT.estimate.oneGameNote[language]] : []),
    ...(estimatesOf(report).some(leavesTheData) ? [TEXT.estimate.beyondTheData[language]] : []),
    describeEngine(report, language),
  ];
  return drawGamePage({ game: report.game, language, tableTop: 524, rows, footnotes }, (context) => {
    for (const side of SIDES) drawPlayer(context, report, side, language);
    drawWinRateGraph(context, report, story, GRAPH, language);
  });
}

const namesOf = ({ game }: Report, { language }: View) => ({
  black: playerName(game, 'black', language),
  white: playerName(game, 'white', language),
});

/**
 * The position before a mistake as a PNG, with arrows for that move, the reply that punishes it and the better one.
 * `isCaptioned` is for a picture that has no text beside it.
 */
export async function drawMistake(report: Report, move: MoveReport, view: View, isCaptioned = false): Promise<Buffer> {
  const { before, after, previous } = surroundingsOf(report, move);
  const { title, reason, betterLine, played, better } = describeMistake(report, move, view);
  const declares = move.best === DECLARATION;
  const lines = linesOf(move);
  const reply = lines.proof === 'played' ? lines.played[1] : undefined;
  const arrows: Arrow[] = [{ kind: 'played', usi: move.usi, label: played }];
  if (!declares) arrows.push({ kind: 'better', usi: move.best, label: better });
  if (reply) arrows.push({ kind: 'reply', usi: reply, label: formatMove(after, reply, view.notation, move.usi) });
  // An attack that comes later than the arrows would not fit the pieces on this board.
  const marks = move.explanation?.proof?.marks;
  return drawBoard({
    ...view,
    sfen: before.sfen,
    lastMove: previous,
    arrows,
    attack: marks && marks.after <= (reply ? 2 : 1) ? marks : undefined,
    names: namesOf(report, view),
    ...(isCaptioned && { caption: title, note: declares ? `${reason} ${betterLine}` : reason }),
  });
}

/** The board after `plies` moves of one of a mistake's lines, with the attack if this is where it shows. */
export async function drawStep(report: Report, move: MoveReport, kind: LineKind, plies: number, view: View) {
  const { before, previous } = surroundingsOf(report, move);
  const lines = linesOf(move);
  const moves = lines[kind].slice(0, plies);
  const position = positionAfter({ initialSfen: before.sfen, moves });
  const marks = move.explanation?.proof?.marks;
  const picture = await drawBoard({
    ...view,
    sfen: position.sfen,
    lastMove: moves.at(-1) ?? previous,
    attack: kind === lines.proof && marks?.after === plies ? marks : undefined,
    names: namesOf(report, view),
    isOver: isCheckmate(position),
  });
  return { picture, sfen: position.sfen };
}
