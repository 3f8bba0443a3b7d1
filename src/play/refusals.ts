import type { ParsedMove } from '../kifu/typed-move.ts';
import { Refusal } from '../refusal.ts';
import { shorten } from '../report/text.ts';

const QUOTED_LENGTH = 24;

export function badMove(text: string, move: Extract<ParsedMove, { kind: 'illegal' | 'unreadable' }>): Refusal {
  const quoted = shorten(text.trim(), QUOTED_LENGTH);
  if (move.kind === 'unreadable') {
    return new Refusal('unreadable-move', {
      en: `I can't read "${quoted}" as a move. Write it like P-7f, 7g7f, 7776 or ７六歩, and a drop like P*5e.`,
      ja: `「${quoted}」を指し手として読めません。７六歩、76歩、同銀、55歩打、7776 のように入力してください。`,
    });
  }
  return new Refusal('illegal-move', {
    en: `${quoted} is not legal. ${move.explanation.en} It is still your move.`,
    ja: `「${quoted}」は指せません。${move.explanation.ja}別の手を指してください。`,
  });
}

export const stillThinking = () =>
  new Refusal('not-your-turn', {
    en: 'It is my turn, and I am still thinking. Please wait for my move.',
    ja: 'ボットの手番です。指すまで少々お待ちください。',
  });

export const nothingToTakeBack = () =>
  new Refusal('nothing-to-take-back', {
    en: 'You have not moved yet, so there is nothing to take back.',
    ja: 'まだ指していないため、待ったはできません。',
  });

export const cannotDeclare = () =>
  new Refusal('cannot-declare', {
    en: 'You cannot declare yet. You need your king and ten other pieces in the far three ranks, no check, and 28 points there and in hand (27 as White). A rook or bishop is 5 points, and any other piece 1.',
    ja: 'まだ入玉宣言はできません。玉と他の駒10枚以上が敵陣にあり、王手されておらず、敵陣の駒と持ち駒で28点以上（後手は27点以上）必要です。大駒は5点、小駒は1点です。',
  });

export const cannotExplain = () =>
  new Refusal('cannot-explain', {
    en: 'Only the classic can explain how it sees a position. Choose it as the opponent of your next match.',
    ja: '形勢判断を説明できるのは「クラシック」だけです。次の対局で相手に選んでみてください。',
  });

export const noMatch = () =>
  new Refusal('no-match', {
    en: 'You have no match under way. Start one with /play.',
    ja: '対局中ではありません。/play で対局を始められます。',
  });

export const outOfDate = () =>
  new Refusal('out-of-date', {
    en: 'The match has moved on since then, so nothing was changed. Use the latest board, or ask for it with /move board.',
    ja: '対局がすでに進んでいるため、この操作は無効です。最新の盤面をお使いください（/move 盤面 で再表示できます）。',
  });

export const alreadyPlaying = () =>
  new Refusal('already-playing', {
    en: 'You already have a match under way. Finish it first, or see it again with /move board.',
    ja: 'すでに対局中です。先にその対局を終えてください（/move 盤面 で再表示できます）。',
  });

export const reportsOwed = () =>
  new Refusal('reports-owed', {
    en: 'I am still analysing your last game. Please try again when its report has come.',
    ja: '前の対局を解析しています。レポートが届いてから、もう一度お試しください。',
  });

export const tooManyMatches = () =>
  new Refusal('too-many-matches', {
    en: 'I am playing as many matches as I can. Please try again later.',
    ja: '同時に進められる対局数の上限に達しています。時間をおいてお試しください。',
  });
