// The messages of a match between members: the offer, and the board. Posted ids may only be added to at the end.
import { ButtonStyle, bold, type Client, inlineCode, subtext, TimestampStyles, time, userMention } from 'discord.js';
import type { Suggestion } from '../../club/rating/table.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { askedSide, type ChallengeMatch, memberIdsIn, type Seat, seatOf } from '../../play/hosting/challenge-match.ts';
import type { Offer } from '../../play/hosting/offers.ts';
import { hasMoved } from '../../play/hosting/playing.ts';
import { EXPIRY_DAYS } from '../../play/hosting/scheduler.ts';
import { gameOf, turnOf } from '../../play/match/match.ts';
import { ALL_CLOCKS } from '../../play/match/terms.ts';
import { opponentOf, SIDES, type Side } from '../../shogi/game.ts';
import { HANDICAPS } from '../../shogi/handicaps.ts';
import type { RatingChanges } from '../../store/collections/challenge.ts';
import { describeResult } from '../../views/text/game.ts';
import { describeMovesBy, describeTurn, signed } from '../../views/text/match.ts';
import { makeCustomId, type Services } from '../command.ts';
import { buttonRow, type Row } from '../components.ts';
import type { Draft } from '../reply.ts';
import { SIDE_MARKS } from '../report/message.ts';
import { turnRows } from './controls.ts';
import { boardFile, clockLine, kifFile, openingLines } from './message.ts';

export const CHALLENGE = 'challenge';

function sidesText({ challenger, side, handicap }: Offer): Localized {
  const who = userMention(challenger.memberId);
  if (handicap !== 'none')
    return TEXT.challenge[side === 'white' ? 'gives' : 'receives'](who, HANDICAPS[handicap].name);
  return side === 'random' ? TEXT.challenge.randomSides : TEXT.challenge.plays(who, TEXT.sides[side]);
}

export function offerMessage(offer: Offer, suggestion: Suggestion | undefined, language: Language): Draft {
  const { id, challenger, opponentId, clock, expiresAt } = offer;
  const fair =
    suggestion && TEXT.challenge.suggestion(userMention(suggestion.giverId), HANDICAPS[suggestion.handicap].name);
  const lines = [
    TEXT.challenge.offer(userMention(challenger.memberId), opponentId && userMention(opponentId))[language],
    sidesText(offer)[language] + TEXT.punctuation.dot[language] + ALL_CLOCKS[clock].name[language],
    fair?.[language],
    subtext(TEXT.challenge.expires(time(new Date(expiresAt), TimestampStyles.RelativeTime))[language]),
  ];
  const button = (answer: 'accept' | 'decline' | 'withdraw') => ({
    label: TEXT.challenge[answer][language],
    id: makeCustomId(CHALLENGE, answer, id),
  });
  const accept = { ...button('accept'), style: ButtonStyle.Primary } as const;
  return {
    content: lines.filter(Boolean).join('\n'),
    components: [buttonRow([accept, ...(opponentId ? [button('decline')] : []), button('withdraw')])],
    allowedMentions: { users: opponentId ? [opponentId] : [] },
  };
}

/** A board is drawn for the player who is to move, or for the one who remains. */
export function shownSeat(match: ChallengeMatch): Seat {
  const side = turnOf(match);
  return seatOf(match, match[side].memberId ? side : opponentOf(side));
}

export function mentionOf(seat: Seat, side: Side): string {
  const { memberId } = seat[side];
  return memberId ? userMention(memberId) : TEXT.challenge.formerMember[seat.language];
}

function heading(seat: Seat): string {
  const { handicap, language } = seat;
  const terms = [...(handicap === 'none' ? [] : [HANDICAPS[handicap].name]), ALL_CLOCKS[seat.black.clock].name];
  const players = SIDES.map((side) => `${SIDE_MARKS[side]} ${mentionOf(seat, side)}`);
  return subtext([...players, ...terms.map((text) => text[language])].join(TEXT.punctuation.dot[language]));
}

function endLines(seat: Seat): string[] {
  const { outcome, stoppedBy, language } = seat;
  if (stoppedBy === 'abort' || stoppedBy === 'left') return [bold(TEXT.challenge.stoppedBy[stoppedBy][language])];
  const result = describeResult(gameOf(seat, language), language);
  return [
    ...(stoppedBy ? [TEXT.match.expired(EXPIRY_DAYS)[language]] : []),
    bold(outcome?.winner ? TEXT.challenge.wins(mentionOf(seat, outcome.winner), result)[language] : result),
  ];
}

function turnLines(seat: Seat): string[] {
  const { side, language, takeBack, readers } = seat;
  const asked = askedSide(seat);
  const request = asked && TEXT.challenge.asksTakeBack(mentionOf(seat, opponentOf(asked)), mentionOf(seat, asked));
  return [
    TEXT.challenge.turn(mentionOf(seat, side), bold(describeTurn(seat, language)))[language],
    ...(asked && request ? [request[readers[asked].language]] : []),
    ...(takeBack?.isRefused ? [TEXT.challenge.refused[readers[takeBack.side].language]] : []),
  ];
}

/** Both last moves, and whose turn it is or how the match ended. */
export const challengeStatus = (seat: Seat): string[] => [
  ...describeMovesBy(seat, (side) => mentionOf(seat, side), seat.language, inlineCode),
  ...(seat.outcome ? endLines(seat) : turnLines(seat)),
];

function ratingLines(seat: Seat, changes: Partial<RatingChanges>): string[] {
  return SIDES.flatMap((side) => {
    const change = changes[side];
    if (!change) return [];
    const { before, after } = change;
    return TEXT.challenge.ratingChange(mentionOf(seat, side), before, after, signed(after - before))[seat.language];
  });
}

/** Either player may press it, which makes an offer to the other. */
export function challengeRematchRows(seat: Seat): Row[] {
  const memberIds = memberIdsIn(seat);
  const id = makeCustomId(CHALLENGE, 'rematch', ...memberIds, seat.handicap, seat.black.clock);
  const label = TEXT.buttons.rematch[seat.language];
  return memberIds.length < SIDES.length ? [] : [buttonRow([{ label, id, style: ButtonStyle.Primary }])];
}

/** The board with its menus, or at the end with the record, the changes of rating and a rematch button. */
export async function challengeMessage(
  seat: Seat,
  seconds: number,
  changes: Partial<RatingChanges>,
  client: Client,
  services: Services,
): Promise<Draft> {
  const board = await boardFile(seat);
  const details = seat.outcome
    ? ratingLines(seat, changes)
    : [clockLine(seat, seconds), ...(hasMoved(seat) ? [] : openingLines(seat, client))];
  const content = [...challengeStatus(seat), ...details, heading(seat)].filter(Boolean).join('\n');
  if (!seat.outcome) return { content, files: [board], components: turnRows(seat, services) };
  return { content, files: [board, kifFile(seat)], components: challengeRematchRows(seat) };
}
