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
  checkTurn,
  completeWord,
  noMatch,
  outOfDate,
  readRequest,
} from '../play/match/turns.ts';
import { writeMove } from '../views/text/match.ts';

type Click = ButtonInteraction | StringSelectMenuInteraction;

function matchOf(context: Context): HostedMatch {
  const match = context.matches.current(context.memberId);
  if (!match) throw noMatch();
  return withReader(match, context);
}

/** Answers a button or a menu of a match. */
async function useControl(click: Click, context: Context): Promise<void> {
  const { memberId, guildId, language } = context;
  const used = parseControl(click.customId, memberId);
  if (used?.control === 'dismiss') {
    const content = TEXT.match.goesOn[language];
    return void (await click.update({ content, components: [] }));
  }
  const match = matchOf(context);
  if (used?.matchId !== match.id || used.revision !== match.revision) throw outOfDate();

  async function perform(action: Action, seen = match): Promise<void> {
    checkAction(seen, seen.terms.side, action);
    await actOn(seen, action, { asker: click, acknowledge: () => click.deferUpdate() }, context);
  }

  switch (used.control) {
    case 'pick': {
      const picked = click.isButton() ? used.detail : click.values[0];
      const next = picked ? narrow(pickerOf(match), picked) : turnRows(match);
      if (next === null) throw outOfDate();
      if (typeof next === 'string') return perform({ kind: 'move', usi: next });
      return void (await click.update({ components: next }));
    }
    case 'ask-resign': {
      const question = { content: TEXT.match.resignQuestion[language], components: [resignRow(match)] };
      return void (await click.reply({ ...question, flags: MessageFlags.Ephemeral }));
    }
    case 'pieces':
      return perform({ kind: 'board' }, { ...match, pieces: OTHER_PIECES[match.pieces].pieces });
    case 'here':
      await checkCanHost(click);
      return perform({ kind: 'board' }, { ...match, guildId, channelId: click.channelId });
    default:
      return perform({ kind: used.control });
  }
}

const MAX_TYPED_LENGTH = 64;
/** Too short for a link or a record, so in a match it was meant as a move. */
const ATTEMPTED_MOVE = /^\S{1,10}$/;

/** The action that a text means, or a question to ask first. It runs before the acknowledgement, so a refusal can be private. */
function interpret(match: HostedMatch, text: string): Action | { kind: 'question'; draft: Draft } {
  const request = readRequest(match, text);
  const ask = (content: string, components: Draft['components']) =>
    ({ kind: 'question', draft: { content, components } }) as const;
  if (request.kind === 'resign') return ask(TEXT.match.resignQuestion[match.language], [resignRow(match)]);
  if (request.kind !== 'board') checkTurn(match, match.terms.side);
  if (request.kind === 'illegal' || request.kind === 'unreadable') throw badMove(text, request);
  if (request.kind === 'ambiguous')
    return ask(TEXT.match.whichMove[match.language], choiceRows(pickerOf(match), request.choices));
  checkAction(match, match.terms.side, request);
  return request;
}

/** Ignores ordinary chat. In a shared channel, a bare number counts only if it is a legal move. */
function isForMatch(message: Message, match: HostedMatch): boolean {
  const isHere = message.channelId === match.channelId;
  const isAddressed = isAddressedToBot(message);
  if ((!isHere && !isAddressed) || attachmentsOf(message).length > 0) return false;
  const text = textOf(message);
  const { kind } = readRequest(match, text);
  if (kind === 'unreadable') return isHere && isAddressed && ATTEMPTED_MOVE.test(text);
  return isAddressed || message.channel.isThread() || kind !== 'illegal' || /\p{L}/u.test(text);
}

const withClockStopped =
  <Event>(handler: (event: Event, context: Context) => Promise<void>) =>
  (event: Event, context: Context) =>
    context.matches.withClockStopped(context.memberId, () => handler(event, context));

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

  slash: withClockStopped(async (interaction, context) => {
    const match = matchOf(context);
    const action = interpret(match, interaction.options.getString('move', true));
    const flags = MessageFlags.Ephemeral;
    if (action.kind === 'question') return void (await interaction.reply({ ...action.draft, flags }));
    // Outside the match's channel, the board is shown privately.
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
    // Each name also parses as its move, since some clients submit the name instead of the value.
    return [
      ...moves
        .slice(0, MAX_CHOICES - words.length)
        .map((value) => ({ name: writeMove(withReader(match, reader), value, language), value })),
      ...words.map((word) => ({ name: word, value: word })),
    ];
  },

  button: withClockStopped(useControl),
  select: withClockStopped(useControl),

  chat: {
    accepts(message, { matches }) {
      const match = matches.current(message.author.id);
      return match !== undefined && isForMatch(message, match);
    },
    run: withClockStopped(async (message, context) => {
      checkCanAnswer(message);
      const match = matchOf(context);
      const action = interpret(match, textOf(message));
      if (action.kind === 'question') await context.reply.show(action.draft);
      else await context.matches.act(match, action, showInAnswer(message, context));
    }),
  },
};
