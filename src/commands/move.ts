import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  type Message,
  MessageFlags,
  type StringSelectMenuInteraction,
} from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, type Context, described, named } from '../bot/command.ts';
import { MAX_CHOICES, OTHER_PIECES } from '../bot/components.ts';
import { parseControl, pickerOf, resignRow, turnRows, withReader } from '../bot/match/controls.ts';
import { actOn, showInAnswer } from '../bot/match/posting.ts';
import { choiceRows, narrow } from '../bot/move-menus.ts';
import { checkCanAnswer, checkCanHost } from '../bot/permissions.ts';
import type { Draft } from '../bot/reply.ts';
import { TEXT } from '../locales/index.ts';
import type { HostedMatch } from '../play/hosting/hosted-match.ts';
import { completeMove } from '../play/match/choices.ts';
import { owesReply, positionOf } from '../play/match/match.ts';
import {
  type Action,
  badMove,
  checkAction,
  completeWord,
  noMatch,
  outOfDate,
  readRequest,
  stillThinking,
} from '../play/match/turns.ts';
import { writeMove } from '../views/text/match.ts';

type Click = ButtonInteraction | StringSelectMenuInteraction;

/** Answers a button or a menu of a match. */
async function useControl(click: Click, context: Context): Promise<void> {
  const { matches, memberId, guildId, language } = context;
  const used = parseControl(click.customId, memberId);
  if (used?.control === 'dismiss') {
    const content = TEXT.match.goesOn[language];
    return void (await click.update({ content, components: [] }));
  }
  const current = matches.current(memberId);
  if (!current) throw noMatch();
  if (used?.matchId !== current.id || used.revision !== current.revision) throw outOfDate();
  const match = withReader(current, context);

  async function perform(action: Action, seen = match): Promise<void> {
    checkAction(seen, action);
    await actOn(seen, action, { asker: click, acknowledge: () => click.deferUpdate() }, context);
  }

  switch (used.control) {
    case 'pick': {
      const picked = click.isButton() ? used.detail : click.values[0];
      const next = picked ? narrow(pickerOf(match), picked) : turnRows(match);
      if (next === null) throw outOfDate();
      return Array.isArray(next)
        ? void (await click.update({ components: next }))
        : perform({ kind: 'move', usi: next });
    }
    case 'ask-resign': {
      const question = { content: TEXT.match.resignQuestion[language], components: [resignRow(match)] };
      return void (await click.reply({ ...question, flags: MessageFlags.Ephemeral }));
    }
    case 'pieces':
      return perform({ kind: 'board' }, { ...match, pieces: OTHER_PIECES[match.pieces].pieces });
    case 'here':
      checkCanHost(click);
      return perform({ kind: 'board' }, { ...match, guildId, channelId: click.channelId });
    default:
      return perform({ kind: used.control });
  }
}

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
  return withReader(match, context);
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
        .map((value) => ({ name: writeMove(withReader(match, reader), value, language), value })),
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
