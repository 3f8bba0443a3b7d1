// The parts that pictures with figures share: a title, headings and small print.
import { type Context, drawText, WIDTH } from './canvas.ts';
import { PALETTE } from './palette.ts';

export const MARGIN = 20;
export const INNER_WIDTH = WIDTH - 2 * MARGIN;
export const TITLE_HEIGHT = 116;
const FOOTNOTE_LINE = 30;

export function drawTitle(context: Context, title: string, subtitle: string): void {
  drawText(context, title, { x: MARGIN, y: 42 }, { size: 38, bold: true, maxWidth: INNER_WIDTH });
  drawText(context, subtitle, { x: MARGIN, y: 86 }, { size: 23, colour: PALETTE.muted, maxWidth: INNER_WIDTH });
}

/** With a remark at the right. */
export function drawHeading(context: Context, heading: string, y: number, remark = ''): void {
  const taken = drawText(
    context,
    remark,
    { x: WIDTH - MARGIN, y },
    { size: 20, colour: PALETTE.muted, align: 'right' },
  );
  drawText(context, heading, { x: MARGIN, y }, { size: 26, bold: true, maxWidth: INNER_WIDTH - taken - 12 });
}

/** To the foot of the picture. */
export const footnotesHeight = (lines: readonly string[]): number => lines.length * FOOTNOTE_LINE + MARGIN;

export function drawFootnotes(context: Context, lines: readonly string[], top: number): void {
  const style = { size: 20, colour: PALETTE.muted, align: 'center', maxWidth: INNER_WIDTH } as const;
  for (const [index, line] of lines.entries()) {
    drawText(context, line, { x: WIDTH / 2, y: top + (index + 0.7) * FOOTNOTE_LINE }, style);
  }
}
