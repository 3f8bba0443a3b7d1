import type { Standings } from '../../club/leaderboard/standings.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { formatPeriod, type Line, leaderboardNotes, sectionsOf } from '../text/leaderboard.ts';
import { type Context, drawText, fillBox, PALETTE, paintShape, traceCircle, WIDTH } from './canvas.ts';
import { drawHeading, drawPage, drawTitle, INNER_WIDTH, MARGIN, TITLE_HEIGHT } from './page.ts';

const LENGTHS = { strongest: 5, improved: 3, active: 3, ratings: 5, solvers: 3 };
const HEADING_HEIGHT = 54;
const LINE_HEIGHT = 50;
const MEDALS = ['#f0c23b', '#cfd3d8', '#dba273'];

function drawLine(context: Context, { place, name, score, origins }: Line, y: number): void {
  const medal = { x: MARGIN + 28, y };
  traceCircle(context, medal, 17);
  paintShape(context, MEDALS[place - 1] ?? PALETTE.paper, PALETTE.card, 1);
  drawText(context, `${place}`, medal, { size: 22, bold: true, align: 'center' });
  drawText(context, name, { x: MARGIN + 58, y }, { size: 27, bold: true, maxWidth: 212 });
  drawText(context, origins, { x: 300, y }, { size: 20, colour: PALETTE.muted, maxWidth: 196 });
  const style = { size: 25, bold: true, colour: PALETTE.blue, align: 'right', maxWidth: 168 } as const;
  drawText(context, score, { x: WIDTH - MARGIN - 12, y }, style);
}

/** The top of each of a period's tables as a PNG. */
export function drawLeaderboard(standings: Standings, language: Language): Promise<Buffer> {
  let bottom = TITLE_HEIGHT - 12;
  const sections = sectionsOf(standings, LENGTHS, language).map((section) => {
    const height = LINE_HEIGHT * (section.lines.length || 1);
    const card = { x: MARGIN, y: bottom + HEADING_HEIGHT, width: INNER_WIDTH, height };
    bottom = card.y + card.height;
    return { ...section, card };
  });
  return drawPage(bottom + 4, leaderboardNotes(standings, language), (context) => {
    drawTitle(context, TEXT.leaderboard.titles[standings.period][language], formatPeriod(standings, language));
    for (const { heading, needs, lines, card } of sections) {
      const middleOf = (index: number) => card.y + (index + 0.5) * LINE_HEIGHT;
      drawHeading(context, heading, card.y - 22);
      fillBox(context, card, PALETTE.card, 10);
      for (const [index, line] of lines.entries()) drawLine(context, line, middleOf(index));
      const style = { size: 22, colour: PALETTE.muted, maxWidth: INNER_WIDTH - 24 };
      if (lines.length === 0) drawText(context, needs, { x: MARGIN + 12, y: middleOf(0) }, style);
    }
  });
}
