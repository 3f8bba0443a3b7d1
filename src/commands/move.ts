import { ApplicationCommandOptionType, type Message, MessageFlags } from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, type Context, described, named } from '../bot/command.ts';
import { MAX_CHOICES } from '../bot/components.ts';
import { actOn } from '../bot/match/acting.ts';
import { pickerOf, readBy, resignRow } from '../bot/match/controls.ts';
import { showInAnswer } from '../bot/match/showing.ts';
import { choiceRows } from '../bot/move-menus.ts';
import { checkCanAnswer } from '../bot/permissions.ts';
import type { Draft } from '../bot/reply.ts';
import { TEXT } from '../language.ts';
import { completeMove } from '../play/choices.ts';
import type { HostedMatch } from '../play/hosted-match.ts';
import { owesReply, positionOf } from '../play/match.ts';
import { badMove, noMatch, stillThinking } from '../play/refusals.ts';
import { completeWord, readRequest } from '../play/request.ts';
import { type Action, checkAction } from '../play/turns.ts';
import { writeMove } from '../play/wording.ts';
import { useControl } from './match-controls.ts';

const MAX_TYPED_LENGTH = 64;
/** Too short for a link or a record, so in a match it was meant as a move. */
const ATTEMPTED_MOVE = /^\S{1,10}$/;

/** What to do about typed text, or the question to ask first. It needs no waiting, so a refusal can be private. */
function interpret(match: HostedMatch, text: string): Action | { kind: 'question'; draft: Draft } {
  const request = readRequest(match, text);
  const ask = (content: string, components: Draft['components']) =>
    ({ kind: 'question', draft: { content, components } }) as const;
  if (request.kind === 'resign') return ask(TEXT.match.resignQuestion[match.language], [resignRow(match)]);
  if (request.kind !== 'board' && owesReply(match)) throw stillThinking();
  if (request.kind === 'illegal' || request.kind === 'unreadable') throw badMove(text, request);
  if (request.kind === 'ambiguous')
    return ask(TEXT.match.whichMove[match.language], choiceRows(pickerOf(match), request.choices));
  checkAction(match, request);
  return request;
}

/** Talk is left alone: only what reads as a move is taken for one, and in a shared channel a number must be legal. */
function isForMatch(message: Message, match: HostedMatch): boolean {
  const isHere = message.channelId === match.channelId;
  const isAddressed = isAddressedToBot(message);
  if ((!isHere && !isAddressed) || attachmentsOf(message).length > 0) return false;
  const text = textOf(message);
  const { kind } = readRequest(match, text);
  if (kind === 'unreadable') return isHere && isAddressed && ATTEMPTED_MOVE.test(text);
  return isAddressed || message.channel.isThread() || kind !== 'illegal' || /\p{L}/u.test(text);
}

/** Runs a handler with the member's clock stopped. */
const offTheClock =
  <Event>(handler: (event: Event, context: Context) => Promise<void>) =>
  (event: Event, context: Context) =>
    context.matches.offTheClock(context.memberId, () => handler(event, context));

function matchOf(context: Context): HostedMatch {
  const match = context.matches.current(context.memberId);
  if (!match) throw noMatch();
  return readBy(match, context);
}

export const move: Command = {
  name: 'move',
  definitions: [
    {
      name: 'move',
      ...described(TEXT.move.description),
      options: [
        {
          type: ApplicationCommandOptionType.String,
          ...named(TEXT.move.options.move),
          ...described(TEXT.move.options.moveHelp),
          required: true,
          autocomplete: true,
          max_length: MAX_TYPED_LENGTH,
        },
      ],
    },
  ],

  slash: offTheClock(async (interaction, context) => {
    const match = matchOf(context);
    const action = interpret(match, interaction.options.getString('move', true));
    const flags = MessageFlags.Ephemeral;
    if (action.kind === 'question') return void (await interaction.reply({ ...action.draft, flags }));
    // Another channel is not filled with boards.
    const isHere = interaction.channelId === match.channelId;
    const acknowledge = () => (isHere ? context.reply.acknowledge() : interaction.deferReply({ flags }));
    await actOn(match, action, { asker: interaction, acknowledge }, context);
  }),

  autocomplete({ user, options }, { matches, ...reader }) {
    const match = matches.current(user.id);
    if (!match) return [];
    const { language } = reader;
    const typed = options.getFocused().slice(0, MAX_TYPED_LENGTH);
    const words = completeWord(typed).map((word) => TEXT.words[word][language]);
    const moves = owesReply(match) ? [] : completeMove(positionOf(match), typed, match.moves.at(-1)?.usi);
    // A name reads as its own move, for a client that submits the name in place of the value.
    return [
      ...moves
        .slice(0, MAX_CHOICES - words.length)
        .map((value) => ({ name: writeMove(readBy(match, reader), value, language), value })),
      ...words.map((word) => ({ name: word, value: word })),
    ];
  },

  button: offTheClock(useControl),
  select: offTheClock(useControl),

  chat: {
    accepts(message, { matches }) {
      const match = matches.current(message.author.id);
      return match !== undefined && isForMatch(message, match);
    },
    run: offTheClock(async (message, context) => {
      checkCanAnswer(message);
      const match = matchOf(context);
      const action = interpret(match, textOf(message));
      if (action.kind === 'question') await context.reply.show(action.draft);
      else await context.matches.act(match, action, showInAnswer(message, context));
    }),
  },
};
