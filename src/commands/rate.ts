import {
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type Attachment,
  ButtonStyle,
  hideLinkEmbed,
  hyperlink,
  Message,
  MessageFlags,
  type RepliableInteraction,
} from 'discord.js';
import { isBarePosition } from '../analysis/position/analyse.ts';
import {
  attachmentsOf,
  contentOf,
  forwardBefore,
  isAddressedToBot,
  isEmpty,
  isHiddenMention,
  nameOf,
  textOf,
} from '../bot/chat.ts';
import {
  type Command,
  type Context,
  choiceOption,
  described,
  makeCustomId,
  named,
  option,
  parseCustomId,
} from '../bot/command.ts';
import { buttonRow } from '../bot/components.ts';
import { checkCanAnswer } from '../bot/permissions.ts';
import { plainTextWithin } from '../bot/plain-text.ts';
import type { Draft } from '../bot/reply.ts';
import { contentsOf, joinFields, LIMITS, limitReached, pasteBox } from '../bot/report/paste-box.ts';
import { reportOnPosted } from '../bot/report/request.ts';
import { parseVerdict } from '../kifu/ending.ts';
import { type ListedGame, listedRefusal, listOf } from '../kifu/games.ts';
import { tooLarge } from '../kifu/refusals.ts';
import type { GameLoader } from '../links/loader.ts';
import { NotImported } from '../links/sites/wars.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { fold } from '../shared/text.ts';
import { MAX_RECORD_BYTES, SIDES, type Side } from '../shogi/game.ts';
import { helpMessage } from './help.ts';

const NAME = 'rate';
const OPTIONS = TEXT.rate.options;
const SIDE_CHOICES = { black: { name: TEXT.rate.sides.black }, white: { name: TEXT.rate.sides.white } };
const MAX_REFUSAL_LENGTH = 1900;

/** `cutAt` is the limit of Discord's that the text has run into. */
type GameInput = { text: string; cutAt?: number } | Attachment;

/** What a record may be refused for when it stops in mid-line. */
const BROKEN_OFF = /^(?:record-cut|unreadable|bad-jkf|ambiguous-move|illegal-move|bad-position|no-moves)$/;

/** The first half of a game is a legal record, so only its length and its lack of an ending show that it was cut. */
function lacksEnding(listed: ListedGame, text: string): boolean {
  if ('refusal' in listed) {
    const lastWords = fold(text.slice(-80)).split(/[ %]+/);
    return BROKEN_OFF.test(listed.refusal.code) && !lastWords.some(parseVerdict);
  }
  const { ending, winner, warnings = [] } = listed.game;
  return (ending === null && winner === null) || warnings.some(({ code }) => code === 'no-ending');
}

function refusedIfEmpty(listed: ListedGame): ListedGame {
  if ('refusal' in listed || listed.game.moves.length > 0 || isBarePosition(listed.game)) return listed;
  return { file: listed.file, refusal: { code: 'no-moves', text: TEXT.position.noMoves } };
}

async function gamesIn(input: GameInput, games: GameLoader, signal: AbortSignal): Promise<ListedGame[]> {
  if (!('text' in input)) {
    if (input.size > MAX_RECORD_BYTES) throw tooLarge();
    return listOf(await games.allFromLink(input.url, signal)).map(refusedIfEmpty);
  }
  const { text, cutAt } = input;
  const listed = await games.allFromText(text, signal).then(listOf, (error) => {
    if (cutAt && error instanceof Refusal && BROKEN_OFF.test(error.code)) return [listedRefusal(error)];
    throw error;
  });
  const last = listed.at(-1);
  if (!cutAt || !last || !lacksEnding(last, text)) return listed.map(refusedIfEmpty);
  const refusal = { code: 'paste-cut', text: TEXT.rate.pasteCut(cutAt.toLocaleString('en')) };
  return [...listed.slice(0, -1).map(refusedIfEmpty), { refusal }];
}

/** Whatever can be refused without reading the input is refused here, before anything is shown in the channel. */
function loaderFor(inputs: GameInput[], games: GameLoader): (signal: AbortSignal) => Promise<ListedGame[]> {
  const [first] = inputs;
  if (first === undefined) throw new Refusal('no-game', TEXT.rate.noGame);
  if (inputs.every((input) => 'size' in input && input.size > MAX_RECORD_BYTES)) throw tooLarge();
  return async (signal) => {
    const listed: ListedGame[] = [];
    for (const input of inputs) {
      const found = await gamesIn(input, games, signal).catch((error) => {
        if (inputs.length === 1 || signal.aborted) throw error;
        return [listedRefusal(error)];
      });
      // Discord strips Japanese from a file's name, and keeps the original as its title.
      const file = 'text' in input ? undefined : (input.title ?? input.name);
      listed.push(...found.map((each) => ({ ...each, file: each.file ?? file })));
    }
    return listed;
  };
}

/** A message's files, leaving out the screenshots that often come with a game, or else its text. */
function inputsIn(message: Message): GameInput[] {
  const files = attachmentsOf(message).filter(({ contentType }) => !/^(image|video|audio)\//.test(contentType ?? ''));
  const text = textOf(message);
  if (files.length > 0 || text === '') return files;
  return [{ text, cutAt: limitReached(contentOf(message), LIMITS.message) }];
}

/** The message that holds the game: the mention itself, the one that it replies to, or the forward that it is a note on. */
async function sourceOf(message: Message): Promise<Message> {
  // Discord empties other people's messages unless the operator has turned on the Message Content intent.
  if (isHiddenMention(message)) throw new Refusal('role-unreadable', TEXT.rate.roleUnreadable);
  if (message.reference && isEmpty(message)) {
    const target = await message.fetchReference().catch(() => null);
    if (target && !isEmpty(target)) return target;
    throw new Refusal('reply-unreadable', TEXT.rate.replyUnreadable);
  }
  const couldBeGame = attachmentsOf(message).length > 0 || /[\p{N}一二三四五六七八九/]/u.test(textOf(message));
  const forward = message.inGuild() && !couldBeGame ? await forwardBefore(message) : undefined;
  if (forward && isEmpty(forward)) throw new Refusal('forward-unreadable', TEXT.rate.forwardUnreadable);
  return forward ?? message;
}

const parseSide = (text?: string | null): Side | null => SIDES.find((side) => side === text) ?? null;

const sideIn = ({ customId }: { customId: string }) => parseSide(parseCustomId(customId).parts[0]);

/** Of the paste box, and of the button that opens it. */
const pasteId = (side: Side | null) => makeCustomId(NAME, side ?? '');

type Asker = RepliableInteraction | Message;

/** Refusals that pasting or uploading the record gets round. */
const PASTE_HELPS = /^(?:link-|paste-cut$|record-cut$)/;

/** Tells the member why, alone where Discord allows, with a button to the paste box. */
async function offerPasteBox(asker: Asker, refusal: Refusal, side: Side | null, { reply, language }: Context) {
  const content =
    refusal instanceof NotImported
      ? TEXT.sites.warsNotImported(hyperlink('SHOGI-EXTEND', hideLinkEmbed(refusal.page)))[language]
      : plainTextWithin(refusal.text[language], MAX_REFUSAL_LENGTH);
  const button = { label: TEXT.rate.pasteButton[language], id: pasteId(side), style: ButtonStyle.Primary } as const;
  const draft: Draft = { content, components: [buttonRow([button])] };
  if (asker instanceof Message || !asker.inGuild()) return reply.show(draft);
  // A public placeholder cannot be made private, and a follow-up would replace it. So it is edited first.
  await asker.editReply({ content: TEXT.rate.failed[language] });
  await asker.followUp({ ...draft, flags: MessageFlags.Ephemeral });
  await asker.deleteReply().catch(() => {});
}

async function rateGames(asker: Asker, inputs: GameInput[], side: Side | null, context: Context): Promise<void> {
  try {
    await reportOnPosted({ load: loaderFor(inputs, context.games), side, name: nameOf(asker) }, context);
  } catch (error) {
    if (!(error instanceof Refusal && PASTE_HELPS.test(error.code))) throw error;
    // If the offer cannot be shown, the router still explains the refusal.
    await offerPasteBox(asker, error, side, context).catch(() => Promise.reject(error));
    context.log.info({ code: error.code }, 'refused');
  }
}

export const rate: Command = {
  name: NAME,
  failureNotice: TEXT.rate.failed,
  definitions: [
    {
      name: NAME,
      ...described(TEXT.rate.description),
      options: [
        option(ApplicationCommandOptionType.String, OPTIONS.url, OPTIONS.urlHelp),
        option(ApplicationCommandOptionType.Attachment, OPTIONS.file, OPTIONS.fileHelp),
        option(ApplicationCommandOptionType.String, OPTIONS.moves, OPTIONS.movesHelp),
        choiceOption(OPTIONS.side, OPTIONS.sideHelp, SIDE_CHOICES),
      ],
    },
    { type: ApplicationCommandType.Message, ...named(TEXT.rate.messageCommand) },
  ],

  async slash(interaction, context) {
    const { options } = interaction;
    const side = parseSide(options.getString('side'));
    const given = [options.getString('url'), options.getAttachment('file'), options.getString('moves')];
    const [input, other] = given.filter((each) => each !== null);
    if (other !== undefined) throw new Refusal('several-games', TEXT.rate.oneAtATime);
    if (input === undefined) return void (await interaction.showModal(pasteBox(pasteId(side), context.language)));
    const inputs = [typeof input === 'string' ? { text: input, cutAt: limitReached(input, LIMITS.option) } : input];
    await rateGames(interaction, inputs, side, context);
  },

  async button(interaction, { language }) {
    await interaction.showModal(pasteBox(pasteId(sideIn(interaction)), language));
  },

  async modal(interaction, context) {
    const { texts, files } = contentsOf(interaction.fields);
    const last = texts.at(-1);
    const areLinks = texts.every((text) => /^\s*https?:\S+\s*$/.test(text));
    const pasted = areLinks
      ? texts.map((text) => ({ text }))
      : [{ text: joinFields(texts), cutAt: limitReached(last ?? '', LIMITS.field) }];
    await rateGames(interaction, [...pasted, ...files], sideIn(interaction), context);
  },

  messageMenu: (interaction, context) => rateGames(interaction, inputsIn(interaction.targetMessage), null, context),

  chat: {
    accepts: isAddressedToBot,
    async run(message, context) {
      const source = await sourceOf(message);
      if (isEmpty(source)) return context.reply.show(helpMessage(context.language));
      checkCanAnswer(message);
      await rateGames(message, inputsIn(source), null, context);
    },
  },
};
