import type { Attachment, Message } from 'discord.js';
import { attachmentsOf, isEmpty, textOf } from '../bot/chat.ts';
import type { ReportRequest } from '../bot/reporting.ts';
import { type Game, MAX_RECORD_BYTES } from '../kifu/game.ts';
import type { GameLoader } from '../kifu/links/loader.ts';
import { tooLarge } from '../kifu/refusals.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';

export type GameInput = string | Attachment;

function withMoves(game: Game): Game {
  if (game.moves.length > 0) return game;
  throw new Refusal('no-moves', TEXT.rate.noMoves);
}

/** Whatever can be refused without reading the input is refused here, before anything is shown in the channel. */
export function loaderFor(inputs: GameInput[], games: GameLoader): ReportRequest['load'] {
  const [input] = inputs;
  if (input === undefined) {
    throw new Refusal('no-game', TEXT.rate.noGame);
  }
  if (inputs.length > 1) {
    throw new Refusal('several-games', TEXT.rate.oneAtATime);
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
  throw new Refusal('reply-unreadable', TEXT.rate.replyUnreadable);
}
