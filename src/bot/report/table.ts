// The answer to several games at once: a row for each, and a menu that opens their reports.
import { type APISelectMenuOption, bold, subtext } from 'discord.js';
import type { Report } from '../../analysis/game/report.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { printable, shorten } from '../../shared/text.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import { PALETTE } from '../../views/images/canvas.ts';
import { formatEstimate } from '../../views/text/estimate.ts';
import { describeResult, tidyName } from '../../views/text/game.ts';
import { makeCustomId } from '../command.ts';
import { embedColour, selectRow } from '../components.ts';
import { plainText, plainTextWithin } from '../plain-text.ts';
import type { Draft } from '../reply.ts';
import { REPORT_BUTTONS } from './buttons.ts';
import { SIDE_MARKS } from './message.ts';

/** They fit one select menu, and one embed with a few lines for each. */
export const MAX_GAMES_AT_ONCE = 20;

const MAX_DESCRIPTION_LENGTH = 4096;
/** Two names fit on a line of a phone. */
const NAME_LENGTH = 14;
const MAX_TITLE_LENGTH = 70;
const MAX_OPTION_LENGTH = 100;

export interface TableRow {
  file?: string;
  report?: Report;
  /** Null if it could not be stored. */
  reportId?: string | null;
  /** Why there is no report, or else how the record was read. */
  note?: Localized;
  isCounted?: boolean;
}

/** The players, or else the file's name. Not yet escaped. */
function titleOf({ file, report }: TableRow, language: Language): string {
  const nameOf = (side: Side) => tidyName(report?.game[side].name);
  if (SIDES.some(nameOf))
    return SIDES.map((side) => SIDE_MARKS[side] + shorten(nameOf(side) ?? '?', NAME_LENGTH)).join(' ');
  return shorten(printable(file?.split('/').at(-1) ?? ''), 2 * NAME_LENGTH) || TEXT.table.untitled[language];
}

function describeSides(report: Report, language: Language): string {
  const sides = SIDES.map((side) => {
    const { estimate, counts } = report[side];
    const rank = estimate ? formatEstimate(estimate, language).wars.shortRange : '';
    return `${SIDE_MARKS[side]} ${TEXT.table.side(rank, counts.blunder)[language]}`;
  });
  return sides.join(' / ');
}

function describeRow(row: TableRow, number: number, maxLength: number, language: Language): string {
  const { report, note, isCounted } = row;
  const title = `${bold(`${number}.`)} ${plainTextWithin(titleOf(row, language), MAX_TITLE_LENGTH)}${isCounted ? ' ✓' : ''}`;
  const figures = report ? [describeResult(report.game, language), describeSides(report, language)] : [];
  const lines = [title, ...figures.map(plainText)].join('\n');
  const room = maxLength - lines.length - '\n⚠ '.length;
  if (!note || room < 2) return lines.slice(0, maxLength);
  return `${lines}\n${report ? '⚠' : '✕'} ${plainTextWithin(note[language], room)}`;
}

function optionOf(row: TableRow, index: number, language: Language): APISelectMenuOption[] {
  if (!row.report || !row.reportId) return [];
  const label = `${index + 1}. ${titleOf(row, language)}`.slice(0, MAX_OPTION_LENGTH).replace(/\p{Cs}/gu, '');
  return [{ label, value: row.reportId, description: describeResult(row.report.game, language) }];
}

/** `notes` go above the table, and are not escaped. */
export function tableMessage(rows: readonly TableRow[], notes: readonly Localized[], language: Language): Draft {
  // Rows without a note are short, and leave their room to the others.
  const plain = rows.map((row, index) => describeRow({ ...row, note: undefined }, index + 1, 200, language).length + 2);
  const spare = MAX_DESCRIPTION_LENGTH - plain.reduce((sum, length) => sum + length, 0);
  const share = Math.floor(spare / Math.max(1, rows.filter(({ note }) => note).length));
  const lines = rows.map((row, index) =>
    describeRow(row, index + 1, (plain[index] ?? 0) - 2 + (row.note ? share : 0), language),
  );

  const rated = rows.filter(({ report }) => report);
  const hasRanks = rated.some(({ report }) => SIDES.some((side) => report?.[side].estimate));
  const footer = [hasRanks && TEXT.table.ranks, rows.some(({ isCounted }) => isCounted) && TEXT.table.counted];
  const text = footer.flatMap((part) => (part ? part[language] : [])).join('\n');
  const options = rows.flatMap((row, index) => optionOf(row, index, language));
  const embed = {
    title: TEXT.table.title(rated.length, rows.length)[language],
    description: lines.join('\n\n'),
    color: embedColour(PALETTE.wood),
    ...(text && { footer: { text } }),
  };
  return {
    content: notes.map((note) => subtext(note[language])).join('\n'),
    embeds: [embed],
    components:
      options.length > 0 ? [selectRow(makeCustomId(REPORT_BUTTONS, 'table'), TEXT.table.open[language], options)] : [],
  };
}
