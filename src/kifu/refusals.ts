import type { Localized } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from './game.ts';

/** A piece of the input, to be quoted back. */
export interface Source {
  text: string;
  line?: number;
}

const MAX_QUOTE_LENGTH = 60;

function quote({ text, line }: Source): Localized {
  const shown = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH).replace(/\p{Cs}/gu, '')}…` : text;
  if (line === undefined) return { en: `"${shown}"`, ja: `「${shown}」` };
  return { en: `"${shown}" on line ${line}`, ja: `${line}行目の「${shown}」` };
}

const WHAT_TO_SEND: Localized = {
  en: 'Send a KIF, KI2, CSA or JKF record, or moves such as "7g7f 3c3d", "P-7f P-3d" or "▲７六歩 △３四歩".',
  ja: 'KIF・KI2・CSA・JKF形式の棋譜か、「▲７六歩 △３四歩」「7g7f 3c3d」のような指し手を送ってください。',
};

const NON_RECORDS = {
  empty: { en: 'The record is empty.', ja: '棋譜が空です。' },
  'web-page': { en: 'This is a web page, not a game record.', ja: 'これは棋譜ではなくウェブページです。' },
  binary: {
    en: 'This is a picture, an archive or another file that is not text.',
    ja: '画像や圧縮ファイルなど、テキスト以外のファイルは読めません。',
  },
  'not-a-record': { en: 'No shogi game was found in this text.', ja: '将棋の棋譜が見つかりませんでした。' },
} as const;

export function notARecord(code: keyof typeof NON_RECORDS): Refusal {
  const { en, ja } = NON_RECORDS[code];
  return new Refusal(code, { en: `${en} ${WHAT_TO_SEND.en}`, ja: ja + WHAT_TO_SEND.ja });
}

export function tooLarge(): Refusal {
  const megabytes = MAX_RECORD_BYTES / 2 ** 20;
  return new Refusal('too-large', {
    en: `The record is larger than ${megabytes} MB. Send one game, without its comments and variations.`,
    ja: `棋譜が上限の${megabytes} MBを超えています。コメントや変化を除いて、1局だけ送ってください。`,
  });
}

export function tooLong(): Refusal {
  const limit = MAX_PLIES.toLocaleString('en');
  return new Refusal('too-long', {
    en: `The game is longer than the limit of ${limit} moves.`,
    ja: `手数が上限の${limit}手を超えています。`,
  });
}

/** More than 2 MB of a real record holds. It bounds the work that a file of tiny scraps can cause. */
const MAX_PARTS = 100_000;

export function checkPartCount(count: number): void {
  if (count <= MAX_PARTS) return;
  const limit = MAX_PARTS.toLocaleString('en');
  throw new Refusal('too-many-parts', {
    en: `The text has more than ${limit} lines or items besides its comments. Send the game alone.`,
    ja: `コメント以外の行や項目が上限の${limit}個を超えています。棋譜の部分だけを送ってください。`,
  });
}

export function unreadable(source: Source, ply?: number): Refusal {
  const { en, ja } = quote(source);
  return new Refusal('unreadable', {
    en: `Cannot read ${en}${ply ? `, where move ${ply} should be` : ''}. Correct or remove it, and send the record again.`,
    ja: `${ja}${ply ? `（${ply}手目の位置）` : ''}を読み取れません。修正するか削除して、もう一度送ってください。`,
  });
}

export function illegalMove(source: Source, ply: number, why: Localized, isLast: boolean): Refusal {
  const { en, ja } = quote(source);
  const orFoul = isLast
    ? {
        en: ' If it lost the game, write "illegal move" after it.',
        ja: 'この手で反則負けになった場合は、後ろに「反則」と書いてください。',
      }
    : { en: '', ja: '' };
  return new Refusal('illegal-move', {
    en: `Move ${ply}, ${en}, is illegal. ${why.en} Check it and the moves before it.${orFoul.en}`,
    ja: `${ply}手目（${ja}）は指せません。${why.ja}この手とそれまでの手順を確認してください。${orFoul.ja}`,
  });
}

export function ambiguousMove(source: Source, ply: number, choices: Localized<string[]>): Refusal {
  const { en, ja } = quote(source);
  return new Refusal('ambiguous-move', {
    en: `Move ${ply}, ${en}, could be ${choices.en.join(' or ')}. Write which one was played.`,
    ja: `${ply}手目（${ja}）は、${choices.ja.join('・')}のどれか分かりません。指した手を書いてください。`,
  });
}

export function missingMoves(source: Source, plies: number): Refusal {
  const { en, ja } = quote(source);
  return new Refusal('missing-moves', {
    en: `The number in ${en} does not fit the ${plies} move(s) before it. Moves are missing or repeated: copy the whole record again.`,
    ja: `${ja}の手数が、それまでの${plies}手と合いません。指し手の抜けか重複があります。棋譜全体をコピーし直してください。`,
  });
}

export function moveAfterEnd(source: Source): Refusal {
  const { en, ja } = quote(source);
  return new Refusal('move-after-end', {
    en: `The game has already ended before ${en}. Send one game, with its ending last.`,
    ja: `終局の後に指し手（${ja}）があります。終局までの1局だけを送ってください。`,
  });
}

export function severalGames(source: Source): Refusal {
  const { en, ja } = quote(source);
  return new Refusal('several-games', {
    en: `There is more than one game here: another starts at ${en}. Send one game at a time.`,
    ja: `複数の対局が含まれています（${ja}から次の対局です）。1局ずつ送ってください。`,
  });
}

export function lostLineBreaks(): Refusal {
  return new Refusal('lost-line-breaks', {
    en: "The record has lost its line breaks, so its moves cannot be told from the engines' lines in its comments. Send it as a file.",
    ja: '改行が失われているため、指し手とコメント内の読み筋を区別できません。ファイルで送ってください。',
  });
}

export function badPosition(why: Localized): Refusal {
  return new Refusal('bad-position', {
    en: `The starting position cannot be used: ${why.en}. Correct it, and send the record again.`,
    ja: `開始局面に誤りがあります。${why.ja}。修正して、もう一度送ってください。`,
  });
}

export function unknownHandicap(name: string): Refusal {
  const { en, ja } = quote({ text: name });
  return new Refusal('unknown-handicap', {
    en: `${en} is not a known handicap of standard shogi. Save the record with a diagram of its starting position.`,
    ja: `手合割${ja}には対応していません。開始局面の盤面図を付けて保存してください。`,
  });
}

export function otherVariant({ en, ja }: Localized): Refusal {
  return new Refusal('variant', {
    en: `This is a game of ${en} (${ja}). Only standard shogi, with or without a handicap, can be read.`,
    ja: `これは${ja}の棋譜です。対応しているのは本将棋（平手・駒落ち）だけです。`,
  });
}

export function badJkf(detail: string): Refusal {
  return new Refusal('bad-jkf', {
    en: `This JSON is not a whole JKF record (${detail}). Export the game again, as JKF, KIF or CSA.`,
    ja: `JKF形式の棋譜として読めないJSONです（${detail}）。JKF・KIF・CSAのいずれかで保存し直してください。`,
  });
}
