// A report as a message: the summary, the boards that matter most, and the buttons under them.
import { ButtonStyle, bold } from 'discord.js';
import { carriesEvaluations } from '../../analysis/floodgate/rates.ts';
import { puzzlesOf } from '../../analysis/game/played-game.ts';
import type { Report } from '../../analysis/game/report.ts';
import { type Story, storyOf } from '../../analysis/game/story.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { type Game, SIDES, type Side } from '../../shogi/game.ts';
import type { Reader, View } from '../../shogi/notation.ts';
import type { StoredReport } from '../../store/records.ts';
import { PALETTE } from '../../views/images/canvas.ts';
import { drawFloodgate } from '../../views/images/floodgate.ts';
import { drawSummary } from '../../views/images/report.ts';
import { describeEstimate } from '../../views/text/estimate.ts';
import { describeFloodgate } from '../../views/text/floodgate.ts';
import { describeResult, sideName, tidyName } from '../../views/text/game.ts';
import { describeGraph, describeMeanLoss, describeSide } from '../../views/text/report.ts';
import { describeOpening, describeStory } from '../../views/text/story.ts';
import { shogiHomeLink } from '../../views/text/viewer-link.ts';
import type { Services } from '../command.ts';
import { type Button, buttonRow, type Card, card, embedColour, type Row, together } from '../components.ts';
import { plainText, plainTextWithin } from '../plain-text.ts';
import type { Draft } from '../reply.ts';
import { momentCard, proofButton } from './boards.ts';
import { button, type Place, styleButtons, tryReportId } from './buttons.ts';

/** Discord's limit for a link button. It holds a game of about 145 moves. */
const MAX_URL_LENGTH = 512;
const MAX_ALT_TEXT_LENGTH = 1024;

// With these, a summary, Floodgate's rates and three boards stay inside the 6,000 characters that a message's embeds share.
const MAX_NAME_LENGTH = 200;
const MAX_STORY_LINE_LENGTH = 250;
const MAX_FLOODGATE_LENGTH = 1300;

export const SIDE_MARKS: Record<Side, string> = { black: '▲', white: '△' };

/** The file name for a game of this ISO 8601 time. */
export const kifName = (time: string): string =>
  `kiryoku-${time.slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}.kif`;

/** The figures that only the picture shows are in its alt text. */
function describeSummary(report: Report, language: Language): string {
  const sides = SIDES.map((side) => [sideName(report.game, side, language), ...describeSide(report[side], language)]);
  return [describeGraph(report, language), ...sides.flat()].join('\n').slice(0, MAX_ALT_TEXT_LENGTH);
}

async function summaryCard(report: Report, story: Story, reader: Reader): Promise<Card> {
  const { game } = report;
  const { language } = reader;
  const sides = SIDES.map((side) => {
    const name = plainTextWithin(tidyName(game[side].name) ?? '', MAX_NAME_LENGTH);
    const heading = `${bold(`${SIDE_MARKS[side]} ${sideName(game, side, language)}`)} ${name}`;
    const [rank = ''] = describeEstimate(report[side], 1, language);
    const lines = [describeOpening(game, side, language), describeMeanLoss(report, side, language), rank];
    return [heading.trim(), ...lines.filter(Boolean).map(plainText)].join('\n');
  });
  const told = describeStory(report, story, reader).map(
    ({ heading, text }) =>
      bold(heading) + TEXT.punctuation.colon[language] + plainTextWithin(text, MAX_STORY_LINE_LENGTH),
  );
  const embed = {
    title: describeResult(game, language),
    description: [told.join('\n'), ...sides].filter(Boolean).join('\n\n'),
    color: embedColour(PALETTE.wood),
    footer: story.moments.length === 0 ? { text: TEXT.report.flawless[language] } : undefined,
  };
  return card(embed, 'summary.png', await drawSummary(report, story, language), describeSummary(report, language));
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

/** It opens just before the deciding move. */
export const viewerLink = (report: Report, { deciding }: Story): string =>
  shogiHomeLink(report.game, (deciding?.ply ?? 1) - 1);

/** The sides that a member may say were theirs. A match has counted already, and a program is nobody's side. */
export function claimableSides({ report: { game }, side: taken }: StoredReport): Side[] {
  return game.site === 'Kiryoku' ? [] : SIDES.filter((side) => side !== taken && !game[side].isEngine);
}

type ReportReader = Reader & Pick<Services, 'links'>;

/** None of these buttons changes the report: each answers in private. */
async function reportRows(
  stored: StoredReport,
  story: Story,
  base: Omit<Place, 'ply'>,
  reader: ReportReader,
): Promise<Row[]> {
  const { language } = reader;
  const { report } = stored;
  const { moments, boards } = story;
  const place = { ...base, ply: boards[0]?.move.ply ?? 0 };
  const others = moments.filter((moment) => !boards.includes(moment));
  const more = others
    .slice(0, 1)
    .map(({ move: { ply } }) => button(TEXT.buttons.more(others.length)[language], 'show', { ...place, ply }));
  const study = [...boards.map(({ move }) => proofButton(move, place, language)), ...more];

  const tryIt: Button = {
    label: TEXT.buttons.tryIt[language],
    id: tryReportId(place.reportId),
    style: ButtonStyle.Primary,
  };
  const claims = claimableSides(stored).map((side) =>
    button(TEXT.buttons.iWas(sideName(report.game, side, language))[language], 'mine', { ...place, viewpoint: side }),
  );
  const own = [
    ...(await reviewButtons(stored, place, reader)),
    ...(puzzlesOf(report, stored.side).length > 0 ? [tryIt] : []),
    ...claims,
  ];

  const [url, label] = [viewerLink(report, story), TEXT.buttons.viewer[language]];
  const tools = [
    ...(moments.length > 0 ? styleButtons('show', place, language) : []),
    button(TEXT.buttons.kif[language], 'kif', place),
    url.length <= MAX_URL_LENGTH ? { label, url } : button(label, 'link', place),
  ];
  return [study, own, tools].filter((buttons) => buttons.length > 0).map(buttonRow);
}

/** A report with no public page has a button that gives whoever presses it a link of their own. */
async function reviewButtons(stored: StoredReport, place: Place, { links, language }: ReportReader) {
  if (!links) return [];
  const label = TEXT.web.buttons.report[language];
  const url = await links.publicUrlFor(place.reportId, stored, place.pieces);
  return [url ? { label, url } : button(label, 'page', place)];
}

/** The summary and the boards, in game order. Without the id that it is stored under, it has no buttons. */
export async function reportMessage(
  stored: StoredReport,
  reportId: string | null,
  reader: ReportReader,
): Promise<Draft> {
  const { report, side } = stored;
  const { language, notation, pieces } = reader;
  const story = storyOf(report, side);
  const view: View = { language, notation, pieces, viewpoint: side ?? 'black' };
  const cards = [await summaryCard(report, story, reader)];
  if (carriesEvaluations(report.game)) cards.push(await floodgateCard(report.game, language));
  // One at a time, so that other members' commands are handled between pictures.
  for (const moment of story.boards) cards.push(await momentCard(report, moment, view));
  if (!reportId) return { ...together(cards), content: TEXT.report.unsaved[language] };
  return { ...together(cards), components: await reportRows(stored, story, { ...view, reportId }, reader) };
}
