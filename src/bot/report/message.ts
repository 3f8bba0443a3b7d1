import { z } from 'zod';
import { carriesEvaluations } from '../../analysis/floodgate/rates.ts';
import { type MoveReport, type Report, worstMoves } from '../../analysis/game/report.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { type Game, opponentOf, SIDES, type Side } from '../../shogi/game.ts';
import { PIECE_STYLES, type PieceStyle, type Reader, type View } from '../../shogi/notation.ts';
import type { StoredReport } from '../../store/records.ts';
import { describeBoard } from '../../views/images/board.ts';
import { LABEL_COLOURS, PALETTE } from '../../views/images/canvas.ts';
import { drawFloodgate } from '../../views/images/floodgate.ts';
import { drawMistake, drawSummary } from '../../views/images/report.ts';
import { describeFloodgate } from '../../views/text/floodgate.ts';
import { describeResult, sideName, tidyName } from '../../views/text/game.ts';
import { describeMistake, describeSide, MISTAKES_SHOWN, surroundingsOf } from '../../views/text/report.ts';
import { makeCustomId, parseCustomId } from '../command.ts';
import {
  type Button,
  buttonRow,
  type Card,
  card,
  embedColour,
  OTHER_PIECES,
  type Row,
  together,
} from '../components.ts';
import { plainText, plainTextWithin } from '../plain-text.ts';
import type { Draft } from '../reply.ts';

export const REPORT_BUTTONS = 'report';

/** `open` shows a mistake to whoever clicked, and `turn` changes what they were shown. */
const ACTIONS = ['open', 'turn', 'kif'] as const;

/** Posted reports keep their buttons, so this layout may only grow at its end. */
const PARTS = z.tuple([z.enum(ACTIONS), z.string(), z.coerce.number().int(), z.enum(SIDES), z.enum(PIECE_STYLES)]);

/** One of a stored report's mistakes, and how it is drawn. */
export interface Page {
  reportId: string;
  index: number;
  viewpoint: Side;
  pieces: PieceStyle;
}

type Action = (typeof ACTIONS)[number];

export function parseReportButton(customId: string): { action: Action; page: Page } | undefined {
  const { data } = PARTS.safeParse(parseCustomId(customId).parts);
  if (!data) return undefined;
  const [action, reportId, index, viewpoint, pieces] = data;
  return { action, page: { reportId, index, viewpoint, pieces } };
}

const button = (label: string, action: Action, { reportId, index, viewpoint, pieces }: Page): Button => ({
  label,
  id: makeCustomId(REPORT_BUTTONS, action, reportId, index, viewpoint, pieces),
});

function styleButtons(action: Action, page: Page, language: Language): Button[] {
  const { label, pieces } = OTHER_PIECES[page.pieces];
  return [
    button(TEXT.buttons.flip[language], action, { ...page, viewpoint: opponentOf(page.viewpoint) }),
    button(label[language], action, { ...page, pieces }),
  ];
}

/** Under the public report. None of these buttons changes it. */
function reportRow(first: Page, mistakes: number, language: Language): Row {
  const others = mistakes - MISTAKES_SHOWN;
  return buttonRow([
    ...(others > 0 ? [button(TEXT.buttons.more(others)[language], 'open', { ...first, index: MISTAKES_SHOWN })] : []),
    ...(mistakes > 0 ? styleButtons('open', first, language) : []),
    button(TEXT.buttons.kif[language], 'kif', first),
  ]);
}

/** Under one member's private view of a mistake. */
function pageRow(page: Page, mistakes: number, language: Language): Row {
  const step = (label: Localized, index: number): Button => ({
    ...button(label[language], 'turn', { ...page, index }),
    disabled: index < 0 || index >= mistakes,
  });
  const steps = [step(TEXT.buttons.previous, page.index - 1), step(TEXT.buttons.next, page.index + 1)];
  return buttonRow([...steps, ...styleButtons('turn', page, language)]);
}

// With these, a summary, Floodgate's rates and three mistakes stay inside the 6,000 characters that a message's embeds share.
const MAX_NAME_LENGTH = 200;
const MAX_MISTAKE_LENGTH = 1000;
const MAX_FLOODGATE_LENGTH = 1300;

export const SIDE_MARKS: Record<Side, string> = { black: '▲', white: '△' };

/** The file name for a game of this ISO 8601 time. */
export const kifName = (time: string): string =>
  `kiryoku-${time.slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}.kif`;

/** Worst first, but a member who said which side was theirs sees their own mistakes before their opponent's. */
function mistakesOf({ report, side }: StoredReport): MoveReport[] {
  return worstMoves(report).sort((a, b) => Number(b.side === side) - Number(a.side === side));
}

/** The graph in words: the win rate at each quarter of the game. */
function describeGraph({ game, winRates }: Report, language: Language): string {
  const plies = new Set([1, 2, 3, 4].map((quarter) => Math.ceil((game.moves.length * quarter) / 4)));
  const rates = [...plies].map((ply) => TEXT.report.graphPoint(Math.round(winRates[ply] ?? 50), ply)[language]);
  return TEXT.report.graphAltText(sideName(game, 'black', language), rates)[language];
}

async function summaryCard(report: Report, language: Language): Promise<Card> {
  const sides = SIDES.map((side) => {
    const name = plainTextWithin(tidyName(report.game[side].name) ?? '', MAX_NAME_LENGTH);
    const heading = `**${SIDE_MARKS[side]} ${sideName(report.game, side, language)}** ${name}`;
    return [heading.trim(), ...describeSide(report[side], language).map(plainText)].join('\n');
  });
  const embed = {
    title: describeResult(report.game, language),
    description: sides.join('\n\n'),
    color: embedColour(PALETTE.wood),
    footer: worstMoves(report).length === 0 ? { text: TEXT.report.flawless[language] } : undefined,
  };
  return card(embed, 'summary.png', await drawSummary(report, language), describeGraph(report, language));
}

/** What the engines of a game made of each other's moves. */
async function floodgateCard(game: Game, language: Language): Promise<Card> {
  const embed = {
    title: TEXT.floodgate.title[language],
    description: plainTextWithin(describeFloodgate(game, language).join('\n'), MAX_FLOODGATE_LENGTH),
    color: embedColour(PALETTE.wood),
  };
  return card(embed, 'floodgate.png', await drawFloodgate(game, language), TEXT.floodgate.altText[language]);
}

async function mistakeCard(report: Report, move: MoveReport, view: View): Promise<Card> {
  const { title, reason, betterLine, refutation } = describeMistake(report, move, view);
  const embed = {
    title: plainText(title),
    description: plainTextWithin([reason, betterLine, refutation].filter(Boolean).join('\n'), MAX_MISTAKE_LENGTH),
    color: move.label ? embedColour(LABEL_COLOURS[move.label]) : undefined,
  };
  const board = describeBoard(surroundingsOf(report, move).before.sfen, view.language, view.notation);
  return card(embed, `move-${move.ply}.png`, await drawMistake(report, move, view), board);
}

/** The summary and the first mistakes. Without the id that it is stored under, it has no buttons. */
export async function reportMessage(stored: StoredReport, reportId: string | null, reader: Reader): Promise<Draft> {
  const { language, notation, pieces } = reader;
  const mistakes = mistakesOf(stored);
  const view: View = { language, notation, pieces, viewpoint: stored.side ?? 'black' };
  const cards = [await summaryCard(stored.report, language)];
  if (carriesEvaluations(stored.report.game)) cards.push(await floodgateCard(stored.report.game, language));
  // One at a time, so that other members' commands are handled between pictures.
  for (const move of mistakes.slice(0, MISTAKES_SHOWN)) cards.push(await mistakeCard(stored.report, move, view));
  if (!reportId) return { ...together(cards), content: TEXT.report.unsaved[language] };
  return { ...together(cards), components: [reportRow({ ...view, reportId, index: 0 }, mistakes.length, language)] };
}

/** One mistake, with buttons to the others. Undefined if the report has no such page. */
export async function pageMessage(stored: StoredReport, page: Page, reader: Reader): Promise<Draft | undefined> {
  const mistakes = mistakesOf(stored);
  const move = mistakes[page.index];
  if (!move) return undefined;
  const { embed, file } = await mistakeCard(stored.report, move, { ...reader, ...page });
  return {
    embeds: [{ ...embed, footer: { text: `${page.index + 1} / ${mistakes.length}` } }],
    files: [file],
    components: [pageRow(page, mistakes.length, reader.language)],
  };
}
