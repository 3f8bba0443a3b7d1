// A report as the terminal prints it.
import type { Report } from '../analysis/game/report.ts';
import { storyOf } from '../analysis/game/story.ts';
import { TEXT } from '../locales/index.ts';
import { SIDES, type Side } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import { describeFloodgate } from '../views/text/floodgate.ts';
import { describeEngine, describeResult } from '../views/text/game.ts';
import { describeMoment, describePlay } from '../views/text/report.ts';
import { describeStory } from '../views/text/story.ts';
import { playerLine } from './output.ts';

const indent = (line: string) => `  ${line}`;

/** `own` is the reader's side, if it is known. */
export function reportLines(report: Report, own: Side | null, reader: Reader): string[] {
  const { game } = report;
  const { language } = reader;
  const story = storyOf(report, own);
  const boards = story.boards.map((moment) => {
    const { title, lines } = describeMoment(report, moment, reader);
    return [title, ...lines.map(indent)];
  });
  const paragraphs = [
    [describeResult(game, language)],
    describeStory(report, story, reader).map(({ heading, text }) => heading + TEXT.punctuation.colon[language] + text),
    ...SIDES.map((side) => [playerLine(game, side, language), ...describePlay(report, side, language).map(indent)]),
    describeFloodgate(game, language),
    ...(boards.length > 0 ? boards : [[TEXT.terminal.flawless[language]]]),
    [describeEngine(report, language)],
  ];
  return paragraphs.flatMap((lines, index) => (index > 0 && lines.length > 0 ? ['', ...lines] : lines));
}
