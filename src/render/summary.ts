import { type Estimate, LABELS, type Report, type SideReport } from '../analysis/report.ts';
import { SIDES, type Side } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { formatEstimate, leavesTheData, UNRATED } from '../report/estimate.ts';
import { describeEngine, playerName, sideName } from '../report/names.ts';
import { describeResult } from '../report/result.ts';
import { formatFigures, NO_FIGURE } from '../report/side.ts';
import { type Context, drawPicture, drawText, fillBox, textWidth, WIDTH } from './canvas.ts';
import { PALETTE } from './palette.ts';
import { drawSideMark } from './pieces.ts';
import { drawFootnotes, footnotesHeight, INNER_WIDTH, MARGIN } from './sheet.ts';
import { type Cell, type Column, drawTable, tableHeight } from './table.ts';
import { drawLabelMark, drawWinRateGraph } from './win-rate-graph.ts';

const GRAPH = { x: 84, y: 176, width: WIDTH - 84 - 28, height: 300 };
const TABLE_TOP = 524;
const COLUMNS: Column[] = [
  { width: 280, align: 'left' },
  { width: 200, align: 'center' },
  { width: 200, align: 'center' },
];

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
  const heading = (side: Side): Cell => ({
    text: sideName(report.game, side, language),
    mark: (context, centre) => drawSideMark(context, side, centre, 20),
  });
  const scales = estimatesOf(report).length > 0 ? (['wars', 'quest'] as const) : (['wars'] as const);
  return [
    [{ text: '' }, ...SIDES.map(heading)],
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
  const footerTop = TABLE_TOP + tableHeight(rows) + 4;
  const footer = [
    ...(estimatesOf(report).length > 0 ? [TEXT.estimate.rangeNote[language]] : []),
    ...(estimatesOf(report).some(leavesTheData) ? [TEXT.estimate.beyondTheData[language]] : []),
    describeEngine(report, language),
  ];
  return drawPicture(footerTop + footnotesHeight(footer), (context) => {
    const centred = { align: 'center', maxWidth: INNER_WIDTH } as const;
    for (const side of SIDES) drawPlayer(context, report, side, language);
    drawText(
      context,
      describeResult(report.game, language),
      { x: WIDTH / 2, y: 142 },
      { ...centred, size: 26, bold: true },
    );
    drawWinRateGraph(context, report, GRAPH, language);
    drawTable(context, { x: MARGIN, y: TABLE_TOP }, COLUMNS, rows);
    drawFootnotes(context, footer, footerTop);
  });
}
