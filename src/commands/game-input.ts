import type { Attachment, Message } from 'discord.js';
import { attachmentsOf, isEmpty, textOf } from '../bot/chat.ts';
import type { ReportRequest } from '../bot/reporting.ts';
import { type Game, MAX_RECORD_BYTES } from '../kifu/game.ts';
import type { GameLoader } from '../kifu/links/loader.ts';
import { tooLarge } from '../kifu/refusals.ts';
import { Refusal } from '../refusal.ts';

export type GameInput = string | Attachment;

function withMoves(game: Game): Game {
  if (game.moves.length > 0) return game;
  throw new Refusal('no-moves', {
    en: 'That is a position with no moves, so there is nothing to rate. Send the record of a whole game.',
    ja: '局面だけで指し手がないため、解析できません。1局の棋譜を送ってください。',
  });
}

/** Whatever can be refused without reading the input is refused here, before anything is shown in the channel. */
export function loaderFor(inputs: GameInput[], games: GameLoader): ReportRequest['load'] {
  const [input] = inputs;
  if (input === undefined) {
    throw new Refusal('no-game', {
      en: "There is no game in that message, and I can't read pictures. Send a link, a record file (KIF, KI2, CSA…) or the moves.",
      ja: 'このメッセージには棋譜がありません（画像は読めません）。リンク、棋譜ファイル（KIF・KI2・CSA など）、または指し手を送ってください。',
    });
  }
  if (inputs.length > 1) {
    throw new Refusal('several-games', {
      en: 'Please send one game at a time: one link, one file or one list of moves.',
      ja: '棋譜は1局ずつ送ってください（リンク、ファイル、指し手のどれか1つ）。',
    });
  }
  if (typeof input === 'string') return (signal) => games.fromText(input, signal).then(withMoves);
  if (input.size > MAX_RECORD_BYTES) throw tooLarge();
  return (signal) => games.fromLink(input.url, signal).then(withMoves);
}

/** A message's files, leaving out the screenshots that often come with a game, or else its text. */
export function inputsIn(message: Message): GameInput[] {
  const files = attachmentsOf(message).filter(({ contentType }) => !/^(image|video|audio)\//.test(contentType ?? ''));
  return files.length > 0 ? files : [textOf(message)].filter(Boolean);
}

/** The message that a reply answers. */
export async function repliedTo(message: Message): Promise<Message> {
  const target = await message.fetchReference().catch(() => null);
  // Discord empties other people's messages unless the operator has turned on the Message Content intent.
  if (target && !isEmpty(target)) return target;
  throw new Refusal('reply-unreadable', {
    en: "I can't read the message that you replied to. Long-press or right-click it, and choose Apps → Rate this game.",
    ja: '返信先のメッセージを読めません。そのメッセージを長押し（または右クリック）して、「アプリ」→「この棋譜を解析」を選んでください。',
  });
}
