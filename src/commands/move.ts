import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  channelMention,
  type Message,
  MessageFlags,
  type StringSelectMenuInteraction,
} from 'discord.js';
import { LRUCache } from 'lru-cache';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, type Context, described, named } from '../bot/command.ts';
import { MAX_CHOICES, OTHER_PIECES } from '../bot/components.ts';
import { showChallenge, showChallengeInAnswer } from '../bot/match/challenge-posting.ts';
import {
  helpRow,
  parseControl,
  parsePieces,
  pickerOf,
  resignRow,
  turnRows,
  withReader,
} from '../bot/match/controls.ts';
import { acknowledgeOnceStored, markSquares, type Pending } from '../bot/match/delivery.ts';
import { canReadChat, squaresFile } from '../bot/match/message.ts';
import { actOn, showInAnswer } from '../bot/match/posting.ts';
import { choiceRows, narrow } from '../bot/move-menus.ts';
import { checkCanAnswer, checkCanHost } from '../bot/permissions.ts';
import { plainText } from '../bot/plain-text.ts';
import type { Draft } from '../bot/reply.ts';
import { changeMember } from '../club/members.ts';
import { TEXT } from '../locales/index.ts';
import { type ChallengeAction, isHelp } from '../play/hosting/challenge-match.ts';
import {
  botAction,
  checkAllowed,
  isChallenge,
  isOwnTurn,
  matchesMeant,
  type Playing,
  sideOf,
} from '../play/hosting/playing.ts';
import { completeMove, originMeant, originOf, targetsOf } from '../play/match/choices.ts';
import { positionOf, sfenOf } from '../play/match/match.ts';
import { badMove, checkTurn, completeWord, noMatch, outOfDate, readRequest } from '../play/match/turns.ts';
import { Refusal } from '../shared/refusal.ts';
import { formatMove } from '../shogi/notation.ts';

type Click = ButtonInteraction | StringSelectMenuInteraction;

const PRIVATELY = { flags: MessageFlags.Ephemeral } as const;

const notAPlayer = () => new Refusal('not-your-match', TEXT.challenge.notAPlayer);

function perform(seen: Playing, action: ChallengeAction, pending: Pending, context: Context): Promise<void> {
  checkAllowed(seen, action);
  if (!isChallenge(seen)) return actOn(seen, botAction(action), pending, context);
  const show = showChallengeInAnswer(pending.asker, context, action.kind === 'board');
  const { matches, log } = context;
  return acknowledgeOnceStored(pending, (...then) => matches.challenges.act(seen, action, ...then), show, log);
}

const resignQuestion = (match: Playing): Draft => ({
  content: TEXT.match.resignQuestion[match.language],
  components: [resignRow(match)],
});

const helpQuestion = (match: Playing, help: 'hint' | 'council'): Draft => ({
  content: TEXT.moving.hintWarning[match.language],
  components: [helpRow(match, help)],
});

/** Shows the next menus at once, and then the board with the squares of the piece that was picked, or with none. */
async function pick(click: Click, match: Playing, picked: string, context: Context): Promise<string | undefined> {
  checkTurn(match, sideOf(match));
  const next = picked ? narrow(pickerOf(match), picked) : turnRows(match, context);
  if (next === null) throw outOfDate();
  if (typeof next === 'string') return next;
  await click.update({ components: next });
  const isCurrent = () =>
    context.matches
      .playing(context.memberId)
      .some(({ id, revision }) => id === match.id && revision === match.revision);
  async function edit(): Promise<void> {
    const file = isCurrent() && (await squaresFile(match, picked || undefined));
    if (file && isCurrent()) await click.editReply({ files: [file] });
  }
  if (picked === originOf(picked)) await markSquares(match, edit, context.log);
  return undefined;
}

/** Answers a button or a menu of a match. */
async function useControl(click: Click, context: Context): Promise<void> {
  const { matches, store, memberId, guildId, language } = context;
  const used = parseControl(click.customId, memberId);
  if (!used) throw outOfDate();
  const { matchId, control, detail } = used;
  if (control === 'dismiss') return void (await click.update({ content: TEXT.match.goesOn[language], components: [] }));
  const all = matches.playing(memberId);
  const found = all.find(({ id }) => id === matchId);
  if (!found && matches.challenges.get(matchId)?.outcome === null) throw notAPlayer();
  if (!found) throw all.length > 0 ? outOfDate() : noMatch();
  const match = withReader(found, context);
  // Between members, the opponent may move while a player is deciding to resign.
  if (used.revision !== match.revision && !(isChallenge(match) && control === 'resign')) throw outOfDate();
  const apply = (action: ChallengeAction, seen = match) =>
    perform(seen, action, { asker: click, acknowledge: () => click.deferUpdate() }, context);

  switch (control) {
    case 'pick': {
      const usi = await pick(click, match, (click.isButton() ? detail : click.values[0]) ?? '', context);
      return usi ? apply({ kind: 'move', usi }) : undefined;
    }
    case 'ask-resign':
      return void (await click.reply({ ...resignQuestion(match), ...PRIVATELY }));
    case 'ask-hint':
    case 'ask-council':
      return void (await click.reply({
        ...helpQuestion(match, control === 'ask-hint' ? 'hint' : 'council'),
        ...PRIVATELY,
      }));
    case 'pieces':
    case 'choose-pieces': {
      // A shared board is drawn for the player who is to move.
      if (isChallenge(match)) checkTurn(match, match.side);
      if (control === 'pieces')
        return apply({ kind: 'board' }, { ...match, pieces: OTHER_PIECES[match.pieces].pieces });
      const pieces = parsePieces(detail);
      checkAllowed(match, { kind: 'board' });
      const remembering = changeMember(store, memberId, { pieces });
      return void (await Promise.all([remembering, apply({ kind: 'board' }, { ...match, pieces })]));
    }
    case 'here':
      if (isChallenge(match)) throw outOfDate();
      await checkCanHost(click);
      return apply({ kind: 'board' }, { ...match, guildId, channelId: click.channelId });
    default:
      return apply({ kind: control });
  }
}

const MAX_TYPED_LENGTH = 64;
/** Too short for a link or a record, so in a match it was meant as a move. */
const ATTEMPTED_MOVE = /^\S{1,10}$/;

function readTyped(match: Playing, text: string) {
  const isAbort = isChallenge(match) && Object.values(TEXT.challenge.abortWord).includes(text.trim().toLowerCase());
  return isAbort ? ({ kind: 'abort' } as const) : readRequest(match, text);
}

/** An answer that changes nothing. `origin` is a piece whose squares go with it. */
type Answer = { kind: 'answer'; draft: Draft; origin?: string };

/** The action that a text means, or else an answer. It runs before the acknowledgement, so a refusal can be private. */
function interpret(match: Playing, text: string): ChallengeAction | Answer {
  const { language } = match;
  const request = readTyped(match, text);
  if (request.kind === 'resign') return { kind: 'answer', draft: resignQuestion(match) };
  if (request.kind === 'illegal' || request.kind === 'unreadable') {
    checkTurn(match, sideOf(match));
    const refusal = badMove(text, request);
    const origin = request.kind === 'illegal' ? originMeant(positionOf(match), text) : undefined;
    if (!origin || targetsOf(sfenOf(match), origin).length === 0) throw refusal;
    const content = `${plainText(refusal.text[language])}\n${TEXT.moving.canGo[language]}`;
    return { kind: 'answer', draft: { content }, origin };
  }
  if (request.kind === 'ambiguous') {
    checkTurn(match, sideOf(match));
    const components = choiceRows(pickerOf(match), request.choices);
    return { kind: 'answer', draft: { content: TEXT.match.whichMove[language], components } };
  }
  checkAllowed(match, request);
  if ((request.kind === 'hint' || request.kind === 'council') && !match.isAssisted)
    return { kind: 'answer', draft: helpQuestion(match, request.kind) };
  return request;
}

/** The match that a member means by what they type here, or a question if it could be several. */
function matchHere({ channel, channelId }: ChatInputCommandInteraction | Message, context: Context): Playing | Answer {
  const { matches, memberId, language } = context;
  const meant = matchesMeant(matches.playing(memberId), channelId);
  const [match, other] = meant;
  // A move that a spectator suggests in a thread must not be played in a match of their own.
  const isWatching = () => matches.challenges.underWay().some((each) => each.channelId === channelId);
  if (match?.channelId !== channelId && channel?.isThread() && isWatching()) throw notAPlayer();
  if (!match) throw noMatch();
  if (!other) return withReader(match, context);
  const threads = [...new Set(meant.map((each) => each.channelId))].map((id) => channelMention(id));
  const text = threads.length > 1 ? TEXT.challenge.whichMatch(threads) : TEXT.challenge.useMenus;
  return { kind: 'answer', draft: { content: text[language] } };
}

/** Ignores ordinary chat. In a shared channel, a bare number counts only if it is a legal move. */
function isForMatch(message: Message, match: Playing): boolean {
  const isHere = message.channelId === match.channelId;
  const isAddressed = isAddressedToBot(message);
  if ((!isHere && !isAddressed) || attachmentsOf(message).length > 0) return false;
  const text = textOf(message);
  const { kind } = readTyped(match, text);
  if (kind === 'unreadable') return isHere && isAddressed && ATTEMPTED_MOVE.test(text);
  return isAddressed || message.channel.isThread() || kind !== 'illegal' || /\p{L}/u.test(text);
}

/** The members who have been told how to move. It is not stored, so they may be told once more after a restart. */
const toldHowToMove = new LRUCache<string, true>({ max: 10_000 });

/** It may be a move that Discord hides from the bot, for want of the Message Content intent. */
const needsTelling = (message: Message, match: Playing): boolean =>
  message.content === '' &&
  message.channelId === match.channelId &&
  message.channel.isThread() &&
  !canReadChat(match, message.client) &&
  !isAddressedToBot(message) &&
  isOwnTurn(match) &&
  !toldHowToMove.has(message.author.id);

async function answerChat(message: Message, context: Context): Promise<void> {
  const { matches, memberId, language, reply } = context;
  checkCanAnswer(message);
  if (message.content === '' && !isAddressedToBot(message) && textOf(message) === '') {
    if (toldHowToMove.has(memberId)) return;
    toldHowToMove.set(memberId, true);
    return reply.show({ content: TEXT.moving.cannotRead(message.client.user.toString())[language] });
  }
  const match = matchHere(message, context);
  if ('kind' in match) return reply.show(match.draft);
  const action = interpret(match, textOf(message));
  if (action.kind === 'answer') {
    const { draft, origin } = action;
    return reply.show({ ...draft, ...(origin && { files: [await squaresFile(match, origin)] }) });
  }
  if (!isChallenge(match)) return matches.act(match, botAction(action), showInAnswer(message, context));
  await matches.challenges.act(match, action, showChallenge(message.client, context, action.kind === 'board'));
  if (message.channelId !== match.channelId)
    await reply.show({ content: TEXT.challenge.sent(channelMention(match.channelId))[language] });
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
    const match = matchHere(interaction, context);
    if ('kind' in match) return void (await interaction.reply({ ...match.draft, ...PRIVATELY }));
    const action = interpret(match, interaction.options.getString('move', true));
    if (action.kind === 'answer') {
      await interaction.reply({ ...action.draft, ...PRIVATELY });
      if (action.origin) await interaction.editReply({ files: [await squaresFile(match, action.origin)] });
      return;
    }
    // The answer is public only where it is the match's next board.
    const isBoard = interaction.channelId === match.channelId && !isChallenge(match);
    const acknowledge = () => (isBoard ? context.reply.acknowledge() : interaction.deferReply(PRIVATELY));
    await perform(match, action, { asker: interaction, acknowledge }, context);
  }),

  autocomplete({ user, options, channelId }, { matches, ...reader }) {
    const [match, other] = matchesMeant(matches.playing(user.id), channelId);
    if (!match || other) return [];
    const { language, notation } = reader;
    const typed = options.getFocused().slice(0, MAX_TYPED_LENGTH);
    const words = completeWord(typed)
      .filter((word) => !isChallenge(match) || !isHelp(word))
      .map((word) => TEXT.words[word][language]);
    const [position, previous] = [positionOf(match), match.moves.at(-1)?.usi];
    const moves = isOwnTurn(match) ? completeMove(position, typed, previous) : [];
    // Each name also parses as its move, since some clients submit the name instead of the value.
    return [
      ...moves
        .slice(0, MAX_CHOICES - words.length)
        .map((value) => ({ name: formatMove(position, value, notation, previous), value })),
      ...words.map((word) => ({ name: word, value: word })),
    ];
  },

  button: withClockStopped(useControl),
  select: withClockStopped(useControl),

  chat: {
    accepts: (message, { matches }) =>
      matchesMeant(matches.playing(message.author.id), message.channelId).some(
        (match) => isForMatch(message, match) || needsTelling(message, match),
      ),
    run: withClockStopped(answerChat),
  },
};
