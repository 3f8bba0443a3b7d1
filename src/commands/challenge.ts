import { setTimeout } from 'node:timers/promises';
import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  channelMention,
  InteractionContextType,
  userMention,
} from 'discord.js';
import { nameOf } from '../bot/chat.ts';
import { type Command, type Context, choiceOption, described, option, parseCustomId } from '../bot/command.ts';
import { CHALLENGE, mentionOf, offerMessage, shownSeat } from '../bot/match/challenge-message.ts';
import { showChallenge } from '../bot/match/challenge-posting.ts';
import { checkHasPlace, findChannel, isNewcomer, threadNameOf } from '../bot/match/start.ts';
import { checkInServer } from '../bot/permissions.ts';
import type { Draft } from '../bot/reply.ts';
import { suggestHandicap } from '../club/rating/table.ts';
import { TEXT } from '../locales/index.ts';
import type { Show } from '../play/hosting/base-host.ts';
import { tooManyChallenges } from '../play/hosting/challenge-host.ts';
import { type ChallengeMatch, memberIdsIn } from '../play/hosting/challenge-match.ts';
import {
  addOffer,
  closeOffer,
  type Entrant,
  findOffer,
  matchFromOffer,
  notYourOffer,
  type Offer,
  type OfferTerms,
  offersIn,
  offerTerms,
} from '../play/hosting/offers.ts';
import { ALL_CLOCKS, SIDE_CHOICES } from '../play/match/terms.ts';
import { Refusal } from '../shared/refusal.ts';
import { HANDICAPS } from '../shogi/handicaps.ts';

type Asker = ChatInputCommandInteraction | ButtonInteraction;

/** Only a first response notifies those whom it mentions, so an offer is deferred only if it takes longer than this. */
const OFFER_MS = 300;

async function deferIfSlow<T>(work: Promise<T>, { reply }: Context): Promise<T> {
  const isSlow = await Promise.race([Promise.allSettled([work]).then(() => false), setTimeout(OFFER_MS, true)]);
  if (isSlow) await reply.acknowledge();
  return work;
}

async function entrantOf(asker: Asker, context: Context): Promise<Entrant> {
  const { memberId, language, notation, pieces } = context;
  return {
    memberId,
    name: nameOf(asker),
    reader: { language, notation, pieces, offersPieces: await isNewcomer(context) },
  };
}

/** A match that is offered in a thread is played there, where a second one could not be told from the first. */
function checkThreadIsFree({ channel }: Asker, memberIds: string[], { matches }: Context): void {
  const seats = memberIds.flatMap((memberId) => matches.challenges.seatsOf(memberId));
  if (channel?.isThread() && seats.some(({ channelId }) => channelId === channel.id))
    throw new Refusal('already-playing', TEXT.challenge.alreadyHere);
}

async function makeOffer(asker: Asker, opponentId: string | null, terms: OfferTerms, context: Context): Promise<Draft> {
  const { store, matches, memberId, language } = context;
  const guildId = checkInServer(asker);
  if (!matches.challenges.hasRoom(memberId)) throw tooManyChallenges();
  checkThreadIsFree(asker, [memberId], context);
  await checkHasPlace(asker);
  const challenger = await entrantOf(asker, context);
  const offer = await addOffer(store.offers, { ...terms, guildId, channelId: asker.channelId, challenger, opponentId });
  const fair = opponentId ? await suggestHandicap(store, guildId, memberId, opponentId) : undefined;
  const isFair = fair?.handicap === terms.handicap && (fair.giverId === memberId) === (terms.side === 'white');
  return offerMessage(offer, isFair ? undefined : fair, language);
}

/** The click must have been acknowledged. Its answer becomes a link to the thread. */
async function accept(click: ButtonInteraction, offer: Offer, context: Context): Promise<void> {
  const { store, matches, language, reply, log } = context;
  const match = matchFromOffer(offer, await entrantOf(click, context));
  checkThreadIsFree(click, memberIdsIn(match), context);
  await checkHasPlace(click);

  async function prepare(): Promise<string> {
    const name = TEXT.challenge.threadName(threadNameOf(match.black.name), threadNameOf(match.white.name))[language];
    const channelId = await findChannel(click, name, context);
    await closeOffer(store.offers, offer);
    return channelId;
  }

  const show: Show<ChallengeMatch> = async (started, seconds) => {
    const seat = shownSeat(started);
    const link = TEXT.challenge.started(
      mentionOf(seat, 'black'),
      mentionOf(seat, 'white'),
      channelMention(seat.channelId),
    );
    await reply
      .show({ content: link[language], components: [] })
      .catch((error) => log.warn({ error }, 'an offer stays'));
    return showChallenge(click.client, context)(started, seconds);
  };

  await store.erasures.guard(memberIdsIn(match), (keep) => keep(() => matches.challenges.start(match, prepare, show)));
}

/** Offers the other player the same terms, or accepts if they have just offered them. Sides change, except in a handicap game. */
async function rematch(click: ButtonInteraction, parts: string[], context: Context): Promise<void> {
  const { store, memberId, reply } = context;
  const [blackId = '', whiteId = '', handicap, clock] = parts;
  if (memberId !== blackId && memberId !== whiteId) throw new Refusal('not-your-match', TEXT.challenge.notAPlayer);
  const opponentId = memberId === blackId ? whiteId : blackId;
  const terms = offerTerms({
    side: (memberId === blackId) === (handicap === 'none') ? 'white' : 'black',
    handicap,
    clock,
  });
  const isTheirs = (offer: Offer) =>
    offer.challenger.memberId === opponentId &&
    offer.opponentId === memberId &&
    offer.channelId === click.channelId &&
    offer.handicap === handicap &&
    offer.clock === clock &&
    offer.side !== terms.side;
  const finding = offersIn(store.offers, checkInServer(click)).then(
    async (offers) => offers.find(isTheirs) ?? makeOffer(click, opponentId, terms, context),
  );
  const found = await deferIfSlow(finding, context);
  if (!('challenger' in found)) return reply.show(found);
  if (!click.deferred) await reply.acknowledge();
  await accept(click, found, context);
}

export const challenge: Command = {
  name: CHALLENGE,
  definitions: [
    {
      name: CHALLENGE,
      ...described(TEXT.challenge.description),
      contexts: [InteractionContextType.Guild],
      options: [
        option(ApplicationCommandOptionType.User, TEXT.challenge.options.member, TEXT.challenge.options.memberHelp),
        choiceOption(TEXT.play.options.side, TEXT.challenge.options.sideHelp, SIDE_CHOICES),
        choiceOption(TEXT.play.options.handicap, TEXT.play.options.handicapHelp, HANDICAPS),
        choiceOption(TEXT.play.options.clock, TEXT.challenge.options.clockHelp, ALL_CLOCKS),
      ],
    },
  ],

  async slash(interaction, context) {
    const { options } = interaction;
    const opponent = options.getUser('member');
    if (opponent?.bot) throw new Refusal('challenged-bot', TEXT.challenge.notABot);
    const terms = offerTerms({
      side: options.getString('side'),
      handicap: options.getString('handicap'),
      clock: options.getString('clock'),
    });
    await context.reply.show(await deferIfSlow(makeOffer(interaction, opponent?.id ?? null, terms, context), context));
  },

  async button(click, context) {
    const { store, memberId, language, reply } = context;
    const [answer, ...parts] = parseCustomId(click.customId).parts;
    if (answer === 'rematch') return rematch(click, parts, context);
    await click.deferUpdate();
    const offer = await findOffer(store.offers, checkInServer(click), parts[0] ?? '');
    if (answer === 'accept') return accept(click, offer, context);
    const isChallenger = memberId === offer.challenger.memberId;
    if (answer === 'withdraw' && !isChallenger) throw new Refusal('not-your-offer', TEXT.challenge.onlyChallenger);
    if (!isChallenger && memberId !== offer.opponentId) throw notYourOffer();
    await closeOffer(store.offers, offer);
    const content = TEXT.challenge[isChallenger ? 'withdrawn' : 'declined'](userMention(memberId))[language];
    await reply.show({ content, components: [] });
  },
};
