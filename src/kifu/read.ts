// Bytes or text → lines → entries (formats/) → a draft (draft.ts) → a replayed Game (replay.ts).

import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { ImmutablePosition } from 'tsshogi';
import { localize, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { withoutInvisibles } from '../shared/text.ts';
import { type Game, MAX_PLIES, MAX_RECORD_BYTES, opponentOf, type Side, type Warning } from '../shogi/game.ts';
import { canPromote, formatLine, moveOf, USUAL_NOTATION } from '../shogi/notation.ts';
import { refuseIfCut, refuseIfGarbled } from './damage.ts';
import { type Draft, draftOf } from './draft.ts';
import { namedWinner, outcomeOf } from './ending.ts';
import type { Entry } from './entry.ts';
import { csaEntries, isCsa } from './formats/csa.ts';
import { jkfEntries, jsonIn } from './formats/jkf.ts';
import { hasMoveHeading, kifEntries } from './formats/kif.ts';
import { type Line, linesOf } from './formats/lines.ts';
import { allVerdicts, gameDetails } from './headers.ts';
import { quote, refuseVariantNamed, tooLarge, tooLong } from './refusals.ts';
import { replay, startPosition } from './replay.ts';

const WEB_PAGE = /^<(?:!doctype|!--|\?xml|html|head|body|meta|title|script|div|h1)\b/i;
const CHESS_OPENING = /(?:^|\s)1\. ?(?:[b-g][34]|N[cf]3) /;

const notARecord = (code: keyof typeof TEXT.record.nonRecords) =>
  new Refusal(code, TEXT.record.notARecord(TEXT.record.nonRecords[code]));

/** Reads one game in any format, detected from its content. The record is read whole, or a Refusal names the fault. */
export function readRecord(input: Uint8Array | string): Game {
  const text = textOf(input);
  return readLines(linesOf(text.trim()), isLineEnded(text));
}

/** A line break follows the last line, so that line was not cut short. */
export const isLineEnded = (text: string): boolean => /[\r\n]\s*$/.test(text.slice(-80));

/** The input as text. Refuses what cannot be a record. */
export function textOf(input: Uint8Array | string): string {
  if (Buffer.byteLength(input) > MAX_RECORD_BYTES) throw tooLarge();
  const text = withoutInvisibles(typeof input === 'string' ? input : decodeText(input));
  if (text.trim() === '') throw notARecord('empty');
  if (WEB_PAGE.test(text.trimStart())) throw notARecord('web-page');
  return text;
}

export function readLines(lines: readonly Line[], isLastLineEnded: boolean): Game {
  try {
    const draft = draftOf(entriesOf(lines));
    if (draft.moves.length === 0 && lines.some(({ text }) => CHESS_OPENING.test(`${text} `)))
      refuseVariantNamed('chess');
    if (draft.moves.length === 0) refuseIfGarbled(lines);
    if (!draft.isRecord) throw notARecord('not-a-record');
    refuseIfCut(draft, lines, isLastLineEnded);
    return gameOf(draft);
  } catch (error) {
    if (error instanceof Refusal) refuseIfGarbled(lines);
    throw error;
  }
}

function entriesOf(lines: readonly Line[]): Iterable<Entry> {
  const json = jsonIn(lines);
  if (json) return jkfEntries(json);
  return !hasMoveHeading(lines) && isCsa(lines) ? csaEntries(lines) : kifEntries(lines);
}

function gameOf(draft: Draft): Game {
  const details = gameDetails(draft.headers);
  const start = startPosition(draft.setup, draft.headers.handicap, draft.moves[0]?.written);
  const verdicts = allVerdicts(draft.headers, draft.verdicts);
  const lostByFoul = (side: Side) =>
    verdicts.some(({ ending }) => ending === 'illegal-move') || namedWinner(verdicts) === opponentOf(side);
  const { moves, positions, offender } = replay(start, draft.moves, lostByFoul);
  if (moves.length > MAX_PLIES) throw tooLong();
  // Programs write 0:00 for every move of a game that had no clock.
  const isTimed = moves.some(({ seconds }) => seconds);
  const game: Game = {
    initialSfen: start.sfen,
    moves: isTimed ? moves : moves.map(({ seconds: _, ...move }) => move),
    ...details,
    ...(offender ? { winner: opponentOf(offender), ending: 'illegal-move' } : outcomeOf(verdicts, positions)),
  };
  const warnings = warningsOf(draft, game, positions);
  return warnings.length > 0 ? { ...game, warnings } : game;
}

function warningsOf(draft: Draft, { moves, ending, winner }: Game, positions: readonly ImmutablePosition[]): Warning[] {
  const [before, last] = [positions.at(-2), moves.at(-1)?.usi];
  if (!before || !last) return [];
  const hasResult = ending !== null || winner !== null;
  // No move can be missing after checkmate or a fourth repetition.
  if (hasResult && outcomeOf([], positions).ending) return [];

  const move = localize((language) => formatLine(before, [last], USUAL_NOTATION[language], moves.at(-2)?.usi));
  const warnings: Warning[] = [];
  if (draft.skipped) {
    warnings.push({ code: 'words-skipped', text: TEXT.record.wordsSkipped(moves.length, move, quote(draft.skipped)) });
  }
  // A bare list of moves seldom has an ending, but it may have lost the + or 成 of its last one.
  const mayLackPromotion = !last.endsWith('+') && canPromote(moveOf(before, last));
  const mayBeQuestion = draft.moves.at(-1)?.onward?.endsWith('?') === true && !draft.skipped;
  const isOdd =
    draft.isExported || (!hasResult && (Object.keys(draft.headers).length > 0 || mayLackPromotion || mayBeQuestion));
  if (!draft.isClosed && isOdd) warnings.push({ code: 'no-ending', text: TEXT.record.noEnding(moves.length, move) });
  return warnings;
}

const BYTE_ORDER_MARKS = { fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };

/** In order of preference, for when they read equally well. */
const ENCODINGS = ['utf-8', 'shift_jis', 'euc-jp', 'windows-1252', 'utf-16le', 'utf-16be', 'gb18030'] as const;
const SAMPLE_BYTES = 64 * 1024;

const LIKELY = /[先後手歩香桂銀金角飛玉同一二三四五六七八九▲△ぁ-ん]|\d[\da-i]|[a-z][à-ÿ]|[à-ÿ][a-z]{2}/g;
const UNLIKELY = /[\uFFFD\0\p{Co}]|[｡-ﾟ]+|[\u0080-\u02ff\u2018-\u2030]{2}/gu;

/** PNG, JPEG, GIF, WebP, PDF, zip and gzip. */
const BINARY_SIGNATURE = /^(?:89504e47|ffd8ff|47494638|52494646|25504446|504b0304|1f8b08)/;

/** Decodes by content. Extensions and `encoding=` lines are ignored, since converting a file leaves them unchanged. */
function decodeText(input: Uint8Array): string {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const signature = bytes.toString('hex', 0, 4);
  if (BINARY_SIGNATURE.test(signature)) throw notARecord('binary');
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => signature.startsWith(mark));
  if (marked) return iconv.decode(bytes, marked[1]);
  if (isUtf8(bytes) && !bytes.includes(0)) {
    const hasJisEscapes = bytes.includes('\x1b$B') || bytes.includes('\x1b$@');
    return new TextDecoder(hasJisEscapes ? 'iso-2022-jp' : 'utf-8').decode(bytes);
  }
  return iconv.decode(bytes, likeliestEncoding(bytes));
}

function likeliestEncoding(bytes: Buffer) {
  // ASCII cannot tell the encodings apart, so the sample starts just before the first other byte, at an even offset.
  const firstNonAscii = bytes.findIndex((byte) => byte === 0 || byte > 0x7f);
  const start = Math.max(0, firstNonAscii - (firstNonAscii % 2) - 16);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  const scored = ENCODINGS.map((encoding) => {
    // Padding at the end of a file is no sign of UTF-16.
    const text = iconv.decode(sample, encoding).replace(/\0{4,}/g, '');
    return { encoding, score: (text.match(LIKELY)?.length ?? 0) - (text.match(UNLIKELY)?.length ?? 0) };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).encoding;
}
