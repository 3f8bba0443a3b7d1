// The ids of a report's buttons. Posted reports keep theirs, so a layout here may only grow at its end.
import { z } from 'zod';
import { LINES, type LineKind } from '../../analysis/game/story.ts';
import { RETRY_REPORT } from '../../club/puzzles/retries.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { opponentOf, SIDES, type Side } from '../../shogi/game.ts';
import { PIECE_STYLES, type PieceStyle } from '../../shogi/notation.ts';
import { makeCustomId, parseCustomId } from '../command.ts';
import { type Button, OTHER_PIECES } from '../components.ts';

export const REPORT_BUTTONS = 'report';

export const RETRY = 'retry';
export const FIRST_RETRY = makeCustomId(RETRY, 'first');
export const tryReportId = (reportId: string): string => makeCustomId(RETRY, 'first', RETRY_REPORT + reportId);

/**
 * `show` opens a board for whoever clicked, and `go` changes what they were shown. `mine` claims the side at the bottom.
 * `open` and `turn` are those two on older reports, where the number is a place among the mistakes, worst first.
 */
const ACTIONS = ['show', 'go', 'kif', 'link', 'page', 'mine', 'open', 'turn'] as const;
type Action = (typeof ACTIONS)[number];

const WHOLE = z.coerce.number().int();
const PARTS = z.tuple([
  ...([z.enum(ACTIONS), z.string(), WHOLE, z.enum(SIDES), z.enum(PIECE_STYLES)] as const),
  z.enum(LINES).optional(),
  WHOLE.optional(),
]);

/** One of a stored report's mistakes, and how it is drawn. */
export interface Place {
  reportId: string;
  ply: number;
  viewpoint: Side;
  pieces: PieceStyle;
  /** So many moves into one of its lines. */
  step?: { line: LineKind; plies: number };
}

export function parseReportButton(customId: string): { action: Action; place: Place } | undefined {
  const { data } = PARTS.safeParse(parseCustomId(customId).parts);
  if (!data) return undefined;
  const [action, reportId, ply, viewpoint, pieces, line, plies = 0] = data;
  return { action, place: { reportId, ply, viewpoint, pieces, step: line && { line, plies } } };
}

export function button(label: string, action: Action, { reportId, ply, viewpoint, pieces, step }: Place): Button {
  const rest = step ? [step.line, step.plies] : [];
  return { label, id: makeCustomId(REPORT_BUTTONS, action, reportId, ply, viewpoint, pieces, ...rest) };
}

export function styleButtons(action: Action, place: Place, language: Language): Button[] {
  const { label, pieces } = OTHER_PIECES[place.pieces];
  return [
    button(TEXT.buttons.flip[language], action, { ...place, viewpoint: opponentOf(place.viewpoint) }),
    button(label[language], action, { ...place, pieces }),
  ];
}
