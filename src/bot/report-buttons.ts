import { z } from 'zod';
import { opponentOf, SIDES } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { MISTAKES_SHOWN } from '../report/mistake.ts';
import { PIECE_STYLES } from '../report/view.ts';
import { makeCustomId, parseCustomId } from './command.ts';
import { buttonRow, OTHER_PIECES, type Row } from './components.ts';

export const REPORT_BUTTONS = 'report';

/** `open` shows a mistake to whoever clicked, and `turn` changes what they were shown. */
const ACTIONS = ['open', 'turn', 'kif'] as const;

/** Posted reports keep their buttons, so this layout may only grow at its end. */
const PARTS = z.tuple([z.enum(ACTIONS), z.string(), z.coerce.number().int(), z.enum(SIDES), z.enum(PIECE_STYLES)]);

/** One of a stored report's mistakes, and how it is drawn. */
export interface Page {
  reportId: string;
  index: number;
  viewpoint: (typeof SIDES)[number];
  pieces: (typeof PIECE_STYLES)[number];
}

type Action = (typeof ACTIONS)[number];
type Button = { label: Localized; action: Action; page: Page; disabled?: boolean };

export function parseReportButton(customId: string): { action: Action; page: Page } | undefined {
  const { data } = PARTS.safeParse(parseCustomId(customId).parts);
  if (!data) return undefined;
  const [action, reportId, index, viewpoint, pieces] = data;
  return { action, page: { reportId, index, viewpoint, pieces } };
}

function makeRow(buttons: Button[], language: Language): Row {
  return buttonRow(
    buttons.map(({ label, action, page, disabled }) => ({
      label: label[language],
      id: makeCustomId(REPORT_BUTTONS, action, page.reportId, page.index, page.viewpoint, page.pieces),
      disabled,
    })),
  );
}

function styleButtons(action: Action, page: Page): Button[] {
  const { label, pieces } = OTHER_PIECES[page.pieces];
  return [
    { label: TEXT.buttons.flip, action, page: { ...page, viewpoint: opponentOf(page.viewpoint) } },
    { label, action, page: { ...page, pieces } },
  ];
}

/** Under a report that everyone sees. None of them changes it. */
export function reportButtons(first: Page, mistakes: number, language: Language): Row[] {
  const others = mistakes - MISTAKES_SHOWN;
  const more: Button = {
    label: TEXT.buttons.more(others),
    action: 'open',
    page: { ...first, index: MISTAKES_SHOWN },
  };
  const kif: Button = { label: TEXT.buttons.kif, action: 'kif', page: first };
  return [
    makeRow([...(others > 0 ? [more] : []), ...(mistakes > 0 ? styleButtons('open', first) : []), kif], language),
  ];
}

/** Under one member's private view of a mistake. */
export function pageButtons(page: Page, mistakes: number, language: Language): Row[] {
  const step = (label: Localized, index: number): Button => ({
    label,
    action: 'turn',
    page: { ...page, index },
    disabled: index < 0 || index >= mistakes,
  });
  const steps = [step(TEXT.buttons.previous, page.index - 1), step(TEXT.buttons.next, page.index + 1)];
  return [makeRow([...steps, ...styleButtons('turn', page)], language)];
}
