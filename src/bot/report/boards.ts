// A report's mistakes on boards: each as a card, and in private with buttons that step through its lines.
import { ButtonStyle, bold, underline } from 'discord.js';
import type { MoveReport, Report } from '../../analysis/game/report.ts';
import { LINES, type LineKind, linesOf, type Moment, momentsOf } from '../../analysis/game/story.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { formatLine, type Reader, type View } from '../../shogi/notation.ts';
import { isUsiMove } from '../../shogi/rules.ts';
import { describeBoard } from '../../views/images/board.ts';
import { LABEL_COLOURS, PALETTE } from '../../views/images/canvas.ts';
import { drawMistake, drawStep } from '../../views/images/report.ts';
import { describeMistake, describeMoment, surroundingsOf } from '../../views/text/report.ts';
import { type Button, buttonRow, type Card, card, embedColour, together } from '../components.ts';
import { plainText, plainTextWithin } from '../plain-text.ts';
import type { Draft } from '../reply.ts';
import { button, type Place, styleButtons } from './buttons.ts';

/** Three of these, a summary and Floodgate's rates stay inside the 6,000 characters that a message's embeds share. */
const MAX_MOMENT_LENGTH = 650;

const colourOf = ({ label }: MoveReport): number => embedColour(label ? LABEL_COLOURS[label] : PALETTE.blue);

/** A declaration is no move to show on a board. */
const canStep = (move: MoveReport, line: LineKind): boolean => isUsiMove(linesOf(move)[line][0] ?? '');

export async function momentCard(report: Report, moment: Moment, view: View): Promise<Card> {
  const { move } = moment;
  const { title, lines } = describeMoment(report, moment, view);
  const description = plainTextWithin(lines.join('\n'), MAX_MOMENT_LENGTH);
  const embed = { title: plainText(title), description, color: colourOf(move) };
  const board = describeBoard(surroundingsOf(report, move).before.sfen, view.language, view.notation);
  return card(embed, `move-${move.ply}.png`, await drawMistake(report, move, view), board);
}

/** Opens the line that proves a mistake, at its first move. */
export function proofButton(move: MoveReport, place: Place, language: Language): Button {
  const { proof } = linesOf(move);
  const step = { line: canStep(move, proof) ? proof : 'played', plies: 1 } as const;
  return button(TEXT.buttons.stepThrough(move.ply)[language], 'show', { ...place, ply: move.ply, step });
}

const lineButtons = (move: MoveReport, place: Place, language: Language): Button[] =>
  LINES.filter((line) => line !== place.step?.line && canStep(move, line)).map((line) =>
    button(TEXT.buttons.lines[line][language], 'go', { ...place, step: { line, plies: 1 } }),
  );

async function momentMessage(
  report: Report,
  moments: Moment[],
  moment: Moment,
  place: Place,
  view: View,
): Promise<Draft> {
  const { language } = view;
  const index = moments.indexOf(moment);
  function turn(label: Localized, by: number): Button {
    const ply = moments[index + by]?.move.ply;
    // Ids must differ even on disabled buttons, and no mistake has a ply under 1.
    return { ...button(label[language], 'go', { ...place, ply: ply ?? by - 1 }), disabled: ply === undefined };
  }
  const { embed, file } = await momentCard(report, moment, view);
  const turns = [turn(TEXT.buttons.previous, -1), turn(TEXT.buttons.next, 1)];
  return {
    embeds: [{ ...embed, footer: { text: `${index + 1} / ${moments.length}` } }],
    files: [file],
    components: [lineButtons(moment.move, place, language), [...turns, ...styleButtons('go', place, language)]].map(
      buttonRow,
    ),
  };
}

async function stepMessage(
  report: Report,
  move: MoveReport,
  place: Required<Place>,
  view: View,
): Promise<Draft | undefined> {
  const { language, notation } = view;
  const { line, plies } = place.step;
  const usis = linesOf(move)[line];
  if (!canStep(move, line) || plies < 0 || plies > usis.length) return undefined;
  const { before, previous } = surroundingsOf(report, move);
  const { title, reason } = describeMistake(report, move, view);
  const written = formatLine(before, usis, notation, previous)
    .split(' ')
    .map((text, index) => (index === plies - 1 ? bold(underline(plainText(text))) : plainText(text)));
  const embed = {
    title: plainText(title),
    description: `${plainText(reason)}\n${TEXT.mistake.lines[line][language]}${TEXT.punctuation.colon[language]}${written.join(' ')}`,
    color: colourOf(move),
    footer: { text: `${plies} / ${usis.length}` },
  };
  const { picture, sfen } = await drawStep(report, move, line, plies, view);
  const step = (label: Localized, to: number): Button => ({
    ...button(label[language], 'go', { ...place, step: { line, plies: to } }),
    disabled: to < 0 || to > usis.length,
  });
  const steps = [
    step(TEXT.buttons.stepBack, plies - 1),
    { ...step(TEXT.buttons.stepOn, plies + 1), style: ButtonStyle.Primary } as const,
  ];
  const back = button(TEXT.buttons.toMistake[language], 'go', { ...place, step: undefined });
  return {
    ...together([card(embed, `move-${move.ply}.png`, picture, describeBoard(sfen, language, notation))]),
    components: [steps, [...lineButtons(move, place, language), back]].map(buttonRow),
  };
}

/** One member's private view of a mistake or of a step in its line. Undefined if the report has no such place. */
export async function boardMessage(
  report: Report,
  asked: Place,
  { language, notation }: Reader,
): Promise<Draft | undefined> {
  const moments = momentsOf(report);
  const moment = moments.find(({ turns }) => turns.some(({ ply }) => ply === asked.ply));
  if (!moment) return undefined;
  const place = { ...asked, ply: moment.move.ply };
  const { step, viewpoint, pieces } = place;
  const view = { language, notation, viewpoint, pieces };
  return step
    ? stepMessage(report, moment.move, { ...place, step }, view)
    : momentMessage(report, moments, moment, place, view);
}
