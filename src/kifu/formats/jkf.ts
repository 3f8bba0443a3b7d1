import { Color, handPieceTypes, Piece, Square } from 'tsshogi';
import { z } from 'zod';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { fold } from '../../shared/text.ts';
import { MAX_PLIES } from '../../shogi/game.ts';
import { csaVerdict } from '../ending.ts';
import type { Entry } from '../entry.ts';
import { fieldOf } from '../headers.ts';
import { pieceNamed, type WrittenMove } from '../moves.ts';
import { tooLong } from '../refusals.ts';
import type { SetupStep } from '../replay.ts';
import type { Line } from './lines.ts';

const coordinate = z.coerce.number().int().min(1).max(9);
const square = z.object({ x: coordinate, y: coordinate }).transform(({ x, y }) => new Square(x, y));
const color = z.literal([0, 1]).transform((code) => (code === 0 ? Color.BLACK : Color.WHITE));
const piece = z.string().transform((code, context) => {
  const type = pieceNamed(fold(code).trim());
  if (!type) context.addIssue('unknown piece');
  return type ?? z.NEVER;
});

const Move = z
  .object({
    from: square.nullish(),
    to: square.nullish(),
    same: z.boolean().nullish(),
    piece,
    promote: z.boolean().nullish(),
    relative: z.string().max(3).nullish(),
  })
  .refine(({ to, same }) => to || same, 'no destination');

const Board = z.object({
  color,
  /** By file, then by rank. */
  board: z.array(z.array(z.object({ color: color.nullish(), kind: piece.nullish() }).nullable()).max(12)).max(12),
  hands: z.array(z.record(z.string(), z.int().min(0).max(99))).length(2),
});

const Jkf = z.object({
  header: z.record(z.string(), z.unknown()).nullish(),
  initial: z.object({ preset: z.coerce.string(), data: Board.nullish() }).nullish(),
  moves: z.array(z.unknown()),
});

const Node = z.object({
  move: Move.nullish(),
  special: z.string().nullish(),
  comments: z.array(z.string()).nullish(),
  time: z.object({ now: z.object({ h: z.number().nullish(), m: z.number(), s: z.number() }) }).nullish(),
});

/** The JSON object among the lines, if there is one, without any words around it. */
export function jsonIn(lines: readonly Line[]): string | undefined {
  const first = lines.findIndex(({ text }) => text.includes('{'));
  // In a record of another format, a brace comes after a header or in a comment.
  if (first < 0 || lines.slice(0, first + 1).some(({ text }) => /^(?:[*'#$]|N[+-]|[^{]{1,12}：)/.test(text)))
    return undefined;
  const rest = lines.slice(first);
  const text = rest.map((line) => line.text).join('\n');
  const json = text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1 || undefined);
  return /^\{\s*"\w+"\s*:/.test(json) ? json : undefined;
}

export function* jkfEntries(json: string): Generator<Entry> {
  const { header, initial, moves } = checked(Jkf, parseJson(json));
  if (moves.length > MAX_PLIES + 3) throw tooLong();
  const nodes = moves.map((node, index) => checked(Node, node, ['moves', index]));

  yield { kind: 'heading', text: '{' };
  if (initial && !initial.data)
    yield { kind: 'header', field: 'handicap', value: initial.preset, text: initial.preset };
  for (const [key, value] of Object.entries(header ?? {})) {
    const field = fieldOf(key);
    if (field && typeof value === 'string') yield { kind: 'header', field, value, text: key };
  }
  for (const step of initial?.data ? boardSteps(initial.data) : []) yield { kind: 'setup', text: 'initial', ...step };

  // A JKF made from KI2 has no origins at all; in any other, a move without one is a drop.
  const hasOrigins = nodes.some(({ move }) => move?.from);
  for (const { move, special, comments, time } of nodes) {
    if (move) yield { kind: 'move', written: writtenMove(move, hasOrigins), text: label(move) };
    if (special) yield { kind: 'verdict', verdict: csaVerdict(special), text: special };
    if (time) yield { kind: 'time', seconds: (time.now.h ?? 0) * 3600 + time.now.m * 60 + time.now.s, text: '' };
    for (const text of comments ?? []) yield { kind: 'comment', text };
  }
}

const badJkf = (detail: string) => new Refusal('bad-jkf', TEXT.record.badJkf(detail));

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    throw badJkf(error instanceof Error ? error.message.replace(/\s+/g, ' ') : String(error));
  }
}

function checked<T>(schema: z.ZodType<T>, value: unknown, path: PropertyKey[] = []): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw badJkf(`${z.core.toDotPath([...path, ...(issue?.path ?? [])]).slice(0, 80)}: ${issue?.message}`);
}

function boardSteps({ color, board, hands }: z.infer<typeof Board>): SetupStep[] {
  const rows = (board[0] ?? []).map((_, rank): SetupStep => {
    const cells = board.map((file) => file[rank]).reverse();
    return { step: 'row', cells: cells.map((at) => (at?.color && at.kind ? new Piece(at.color, at.kind) : null)) };
  });
  const held = hands.flatMap((hand, index) =>
    Object.entries(hand).flatMap(([code, count]): SetupStep[] => {
      const type = handPieceTypes.find((candidate) => candidate === pieceNamed(code));
      return type ? [{ step: 'hand', color: index === 0 ? Color.BLACK : Color.WHITE, type, count }] : [];
    }),
  );
  return [...rows, ...held, { step: 'turn', color }];
}

const RELATIVES: Partial<Record<string, string>> = { L: '左', C: '直', R: '右', U: '上', M: '寄', D: '引' };

function writtenMove({ from, to, piece, promote, relative }: z.infer<typeof Move>, hasOrigins: boolean): WrittenMove {
  return {
    to: to ?? 'same',
    from: from ?? (hasOrigins || relative?.includes('H') ? 'hand' : undefined),
    piece,
    promote: promote ?? undefined,
    relative: [...(relative ?? '')].map((letter) => RELATIVES[letter] ?? '').join(''),
  };
}

const label = ({ from, to, piece }: z.infer<typeof Move>) => `${piece} ${from?.usi ?? '*'}${to?.usi ?? ''}`;
