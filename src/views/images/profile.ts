import type { Estimate } from '../../analysis/game/report.ts';
import { RANKS } from '../../analysis/strength/estimate.ts';
import type { Profile } from '../../club/profile/profile.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { rankName } from '../../shogi/ranks.ts';
import { formatEstimate, leavesTheData, UNRATED } from '../text/estimate.ts';
import { describeGames, formatLosses } from '../text/profile.ts';
import {
  type Context,
  drawText,
  fillBox,
  fillPath,
  PALETTE,
  paintShape,
  strokeLine,
  traceCircle,
  tracePath,
  WIDTH,
} from './canvas.ts';
import {
  drawAxes,
  drawHeading,
  drawPage,
  drawTitle,
  INNER_WIDTH,
  MARGIN,
  type Plot,
  plotPoint,
  roundTicks,
  TITLE_HEIGHT,
} from './page.ts';

const CARD_HEIGHT = 140;
const CHART = { x: 104, y: TITLE_HEIGHT + CARD_HEIGHT + 68, width: WIDTH - 104 - 28, height: 270 };
const BAR = { x: 250, width: 300, height: 26, pitch: 44 };
const BAND = `${PALETTE.blue}2e`;

/** From one game the range leads, as in a report. */
function cardsOf(estimate: Estimate, games: number, language: Language) {
  const figures = formatEstimate(estimate, language);
  const { scales, playedLike, about } = TEXT.estimate;
  if (games > 1) {
    return (['wars', 'quest'] as const).map((scale) => ({
      name: scales[scale][language],
      large: figures[scale].value,
      small: figures[scale].range,
    }));
  }
  const name = [playedLike, scales.wars].map((text) => text[language]).join(TEXT.punctuation.dot[language]);
  return [{ name, large: figures.wars.range, small: about(figures.wars.value)[language] }];
}

function drawEstimate(context: Context, cards: ReturnType<typeof cardsOf>): void {
  for (const [index, { name, large, small }] of cards.entries()) {
    const width = (INNER_WIDTH + 12) / cards.length - 12;
    const card = { x: MARGIN + index * (width + 12), y: TITLE_HEIGHT, width, height: CARD_HEIGHT };
    const line = (text: string, down: number, size: number, bold = false) => {
      const style = { size, bold, colour: bold ? PALETTE.card : PALETTE.rule, maxWidth: width - 24 };
      drawText(context, text, { x: card.x + width / 2, y: card.y + down }, { ...style, align: 'center' });
    };
    fillBox(context, card, PALETTE.blackArea, 12);
    line(name, 24, 22);
    line(large, 70, 50, true);
    line(small, 117, 23);
  }
}

function drawHistory(context: Context, { history }: Profile, language: Language): void {
  const [first, last] = [history[0]?.game ?? 1, history.at(-1)?.game ?? 1];
  const bottom = Math.floor(Math.min(...history.map(({ estimate }) => estimate.wars.low)) - 0.3);
  const top = Math.ceil(Math.max(...history.map(({ estimate }) => estimate.wars.high)) + 0.3);
  const edge = Math.max(0.5, (last - first) / 40);
  const plot: Plot = { box: CHART, x: [first - edge, last + edge], y: [bottom, top] };
  const points = (key: keyof Estimate['wars']) =>
    history.map(({ game, estimate }) => plotPoint(plot, game, estimate.wars[key]));

  drawHeading(context, TEXT.profile.historyHeading[language], CHART.y - 32, TEXT.profile.shadedRange[language]);
  fillBox(context, CHART, PALETTE.card);
  const ranks = roundTicks(bottom, Math.min(top, RANKS.highest), 8);
  const y = ranks.map(({ value }) => ({ value, label: rankName(value)[language] }));
  drawAxes(context, plot, { x: roundTicks(first, last, 9), y });
  const outline = [...points('high'), ...points('low').reverse()];
  if (history.length === 1) strokeLine(context, outline, BAND, 48);
  tracePath(context, outline);
  fillPath(context, BAND);
  const line = points('value');
  strokeLine(context, line, PALETTE.blue, 4);
  for (const point of line.length > 20 ? line.slice(-1) : line) {
    traceCircle(context, point, point === line.at(-1) ? 9 : 5);
    paintShape(context, PALETTE.blue, PALETTE.card, 3);
  }
}

function drawLosses(context: Context, profile: Profile, top: number, language: Language): void {
  const losses = formatLosses(profile, language);
  const largest = Math.max(...losses.map(({ share }) => share));
  drawHeading(context, TEXT.profile.lossHeading[language], top);
  for (const [index, { name, share, percent, points }] of losses.entries()) {
    const y = top + 4 + (index + 1) * BAR.pitch;
    const bar = { ...BAR, y: y - BAR.height / 2 };
    drawText(context, name, { x: MARGIN, y }, { size: 24, maxWidth: BAR.x - MARGIN - 10 });
    fillBox(context, bar, PALETTE.plot, 4);
    if (share > 0)
      fillBox(context, { ...bar, width: share * BAR.width }, share === largest ? PALETTE.red : PALETTE.blackArea, 4);
    drawText(context, percent, { x: BAR.x + BAR.width + 84, y }, { size: 26, bold: true, align: 'right' });
    drawText(context, points, { x: WIDTH - MARGIN, y }, { size: 22, colour: PALETTE.muted, align: 'right' });
  }
}

/** A member's estimate, its history with the 80% range, and where their losses come from, as a PNG. */
export function drawProfile(profile: Profile, name: string, language: Language): Promise<Buffer> {
  const { estimate } = profile;
  const lossesTop = estimate ? CHART.y + CHART.height + 78 : TITLE_HEIGHT + 20;
  const why = UNRATED[profile.unrated ?? 'short'].brief;
  const notes = [
    TEXT.profile.lossNote[language],
    ...(estimate
      ? (profile.rated > 1
          ? [TEXT.estimate.rangeNote, TEXT.profile.recentNote, TEXT.profile.settlingNote]
          : [TEXT.estimate.oneGameNote]
        ).map((note) => note[language])
      : [TEXT.estimate.none(why)[language]]),
    ...(estimate && leavesTheData(estimate) ? [TEXT.estimate.beyondTheData[language]] : []),
  ];
  return drawPage(lossesTop + 5 * BAR.pitch - 8, notes, (context) => {
    drawTitle(context, name, describeGames(profile, language));
    if (estimate) {
      drawEstimate(context, cardsOf(estimate, profile.rated, language));
      drawHistory(context, profile, language);
    }
    drawLosses(context, profile, lossesTop, language);
  });
}
