// Signs that a record was damaged on its way: cut short, or decoded with the wrong encoding.
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Draft } from './draft.ts';
import { isComment, type Line } from './formats/lines.ts';
import { MOVE_PATTERN } from './moves.ts';
import { recordCut } from './refusals.ts';

const CSA_ENDINGS =
  'TORYO CHUDAN SENNICHITE TIME_UP ILLEGAL_MOVE +ILLEGAL_ACTION -ILLEGAL_ACTION JISHOGI KACHI HIKIWAKE MAX_MOVES MATTA TSUMI FUZUMI ERROR';
const SUMMARY_ENDINGS = '先手の勝 後手の勝 下手の勝 上手の勝 千日手 持将棋 中断 時間切';

const isStartOfOne = (start: string | undefined, words: string) =>
  start !== undefined && words.split(' ').some((word) => word !== start && word.startsWith(start));

/** An open bracket of an origin, a clock or a comment; a CSA sign or T alone; まで and a number; half a character. */
const BROKEN_OFF = /[^ -~] *\([\d :./]*$|[\w)+=] *\([\d :./]*$|\{[^}]*$|\uFFFD$|(?:^| )(?:ま|まで\d+)$/;
const BROKEN_OFF_CSA = /(?:^|[,\dA-Z] ?)[+-]$|(?:^|[ ,])T$/;

/** Refuses a record that stops in the middle of a line, before its ending. `isLineEnded`: a line break follows. */
export function refuseIfCut(draft: Draft, lines: readonly Line[], isLineEnded: boolean): void {
  const line = lines.findLast(({ isOutsideFence }) => !isOutsideFence);
  const last = draft.moves.at(-1);
  if (!line || !last) return;
  const tail = line.folded.slice(-300);
  const cut = () => recordCut({ ...line, text: line.text.slice(-40) });
  if (!isComment(line) && isStartOfOne(/%([A-Z_+-]*)$/.exec(tail)?.[1], CSA_ENDINGS) && !/\d%$/.test(tail)) throw cut();
  if (draft.isClosed || isComment(line)) return;

  const isOnMoveLine = line.line === last.line;
  if (BROKEN_OFF.test(tail) && (isOnMoveLine || line.folded.length < 8)) throw cut();
  if (/^[+-]\d{4}/.test(last.text) && BROKEN_OFF_CSA.test(tail)) throw cut();
  if (isStartOfOne(/まで\d+手で(.*)$/.exec(tail)?.[1], SUMMARY_ENDINGS)) throw cut();

  // A program writes every line alike, so a last one that lacks the origin or the time of all the others is not whole.
  const earlier = draft.moves.slice(0, -1);
  if (isLineEnded || !isOnMoveLine || earlier.length === 0 || draft.skipped) return;
  if (!draft.moves.every(({ number }) => number !== undefined)) return;
  const lacksOrigin = !last.written.from && earlier.every(({ text }) => /\(\d\d\)|打/.test(text));
  const lacksTime = last.seconds === undefined && earlier.every(({ seconds }) => seconds !== undefined);
  if (lacksOrigin || lacksTime) throw cut();
}

/** What Japanese turns into when it is read as another encoding, or saved in one that lacks it. */
const GARBLED = new RegExp(
  [
    '\\uFFFD+',
    '[\\u0080-\\u02ff\\u2018-\\u2122][ -~]?[\\u0080-\\u02ff\\u2018-\\u2122]',
    '\\p{sc=Han}[｡-ﾟ]|[｡-､][ｦ-ﾟ]',
    '\\?{3,}|\\?\\d\\d\\?',
    // The frame of a KIF move, around characters that no move has.
    '\\d +[^ -~歩香桂銀金角飛玉王と馬龍竜全圭杏]{3,8}\\(\\d\\d\\)',
    '[仯仮][^ -~]{2}',
  ].join('|'),
  'gu',
);
const MOVE = new RegExp(MOVE_PATTERN, 'gi');
const SAMPLE_LINES = 200;

/** For a record that could not be read: refuses it as garbled if more of it is garbled than is moves. */
export function refuseIfGarbled(lines: readonly Line[]): void {
  const sample = lines.filter((line) => !isComment(line)).slice(0, SAMPLE_LINES);
  const count = (pattern: RegExp, key: 'text' | 'folded') =>
    sample.reduce(
      (sum, line) =>
        sum +
        (line[key]
          .slice(0, 4000)
          .replace(/[‘’“”…]/g, '')
          .match(pattern)?.length ?? 0),
      0,
    );
  if (count(GARBLED, 'text') > Math.max(1, count(MOVE, 'folded'))) throw new Refusal('garbled', TEXT.record.garbled);
}
