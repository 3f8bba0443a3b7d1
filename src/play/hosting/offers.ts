// Offers of a match between members, from the challenge until it is accepted, declined or withdrawn, or expires.
import { randomBytes, randomInt } from 'node:crypto';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { DAY_MS } from '../../shared/time.ts';
import { HANDICAPS, type HandicapId } from '../../shogi/handicaps.ts';
import { matchBetween } from '../match/match.ts';
import { ALL_CLOCKS, type AnyClockId, choose, SIDE_CHOICES } from '../match/terms.ts';
import type { Player, SeatReader } from './challenge-match.ts';
import { type StoredValues, shardOf } from './match-slot.ts';

const OFFER_LIFETIME_MS = DAY_MS;
const MAX_OFFERS = { member: 5, server: 200 };

export interface Entrant {
  memberId: string;
  /** Untrusted text. */
  name: string;
  reader: SeatReader;
}

export interface OfferTerms {
  /** The challenger's. */
  side: keyof typeof SIDE_CHOICES;
  handicap: HandicapId;
  clock: AnyClockId;
}

export interface Offer extends OfferTerms {
  /** The match takes the same id. */
  id: string;
  guildId: string;
  channelId: string;
  challenger: Entrant;
  /** Null if anyone may accept. */
  opponentId: string | null;
  /** In milliseconds since 1970. */
  expiresAt: number;
}

/** In shards, by server. */
type Offers = StoredValues<Offer[]>;

/** Fills in the defaults. The challenger receives any handicap unless they ask for White. */
export function offerTerms(asked: Partial<Record<keyof OfferTerms, string | null>>): OfferTerms {
  const handicap = choose('handicap', asked.handicap ?? 'none', HANDICAPS);
  const side = choose('side', asked.side ?? 'random', SIDE_CHOICES);
  const clock = choose('clock', asked.clock ?? 'none', ALL_CLOCKS);
  return { side: side === 'random' && handicap !== 'none' ? 'black' : side, handicap, clock };
}

const isOpen = ({ expiresAt }: Offer): boolean => expiresAt > Date.now();

export const notYourOffer = () => new Refusal('not-your-offer', TEXT.challenge.notYourOffer);
export const offerGone = () => new Refusal('offer-gone', TEXT.challenge.offerGone);
const ownOffer = () => new Refusal('own-offer', TEXT.challenge.notYourself);

export async function offersIn(offers: Offers, guildId: string): Promise<Offer[]> {
  return ((await offers.get(shardOf(guildId))) ?? []).filter((offer) => offer.guildId === guildId && isOpen(offer));
}

/** It replaces the challenger's earlier offer to the same opponent. */
export async function addOffer(offers: Offers, asked: Omit<Offer, 'id' | 'expiresAt'>): Promise<Offer> {
  const { guildId, challenger, opponentId } = asked;
  if (opponentId === challenger.memberId) throw ownOffer();
  const offer = { ...asked, id: randomBytes(9).toString('base64url'), expiresAt: Date.now() + OFFER_LIFETIME_MS };
  const isHere = (other: Offer) => other.guildId === guildId;
  const isOwn = (other: Offer) => isHere(other) && other.challenger.memberId === challenger.memberId;
  await offers.update(shardOf(guildId), (stored = []) => {
    const others = stored.filter((other) => isOpen(other) && !(isOwn(other) && other.opponentId === opponentId));
    if (others.filter(isOwn).length >= MAX_OFFERS.member)
      throw new Refusal('too-many-offers', TEXT.challenge.tooManyOffers(MAX_OFFERS.member));
    if (others.filter(isHere).length >= MAX_OFFERS.server)
      throw new Refusal('too-many-offers', TEXT.challenge.serverFull(MAX_OFFERS.server));
    return [...others, offer];
  });
  return offer;
}

export async function findOffer(offers: Offers, guildId: string, id: string): Promise<Offer> {
  const offer = (await offersIn(offers, guildId)).find((each) => each.id === id);
  if (!offer) throw offerGone();
  return offer;
}

/** Refuses if it has gone already, so that only one answer to an offer takes effect. */
export async function closeOffer(offers: Offers, { guildId, id }: Offer): Promise<void> {
  await offers.update(shardOf(guildId), (stored = []) => {
    if (!stored.some((each) => each.id === id)) throw offerGone();
    return stored.filter((each) => each.id !== id && isOpen(each));
  });
}

/** The match that begins if this member accepts. It refuses anyone who may not. */
export function matchFromOffer(offer: Offer, accepter: Entrant) {
  const { id, guildId, challenger, opponentId, handicap, clock } = offer;
  if (accepter.memberId === challenger.memberId) throw ownOffer();
  if (opponentId && opponentId !== accepter.memberId) throw notYourOffer();
  const isChallengerBlack = offer.side === 'random' ? randomInt(2) === 0 : offer.side === 'black';
  const [black, white] = isChallengerBlack ? [challenger, accepter] : [accepter, challenger];
  const playerOf = ({ memberId, name }: Entrant): Player => ({ kind: 'member', clock, name, memberId });
  const players = { black: playerOf(black), white: playerOf(white) };
  const readers = { black: black.reader, white: white.reader };
  return { ...matchBetween(players, handicap), ...players, id, guildId, handicap, readers };
}
