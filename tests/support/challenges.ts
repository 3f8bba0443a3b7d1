import { onTestFinished } from 'vitest';
import { seatOf } from '../../src/play/hosting/challenge-match.ts';
import { MatchHost } from '../../src/play/hosting/host.ts';
import { matchFromOffer, offerTerms } from '../../src/play/hosting/offers.ts';
import { endMatch } from '../../src/play/match/match.ts';
import { readerOf } from '../../src/shogi/notation.ts';
import { AOI, GUILD, log, REN } from './club.ts';
import { firstMoveSearcher, withMoves } from './play.ts';

export const entrant = (memberId: string) => ({ memberId, name: `name of ${memberId}`, reader: readerOf({}, 'en') });

let matches = 0;

/** Aoi plays Black against Ren, unless `black` and `white` say otherwise. */
export function challengeWith({ black = AOI, white = REN, guildId = GUILD, ...asked } = {}) {
  const offer = {
    ...offerTerms({ ...asked, side: 'black' }),
    id: `match-${matches++}`,
    guildId,
    challenger: entrant(black),
  };
  return matchFromOffer(offer, entrant(white));
}

export function finishedChallenge(winner, asked = {}) {
  const played = withMoves(challengeWith(asked), asked.handicap ? '3c3d 7g7f' : '7g7f 3c3d');
  return endMatch(played, winner ? 'resignation' : 'repetition', winner);
}

/** A host on this store, which records what it shows and never finishes a report. */
export async function startChallenges(store) {
  const host = new MatchHost(store, firstMoveSearcher, log);
  const { challenges } = host;
  const shown = [];
  const show = async (match, seconds) => void shown.push({ ...match, seconds });
  await host.load();
  challenges.open({ show, conclude: () => Promise.reject(new Error('no engine')) });
  onTestFinished(() => host.close());

  async function begin(asked = {}) {
    const match = challengeWith(asked);
    await challenges.start(match, async () => 'thread', show);
    const seat = (side) => seatOf(challenges.get(match.id), side);
    const does = (side, kind, usi?, seen = seat(side)) => challenges.act(seen, { kind, usi }, show);
    return { id: match.id, seat, does };
  }

  return { host, challenges, shown, begin };
}
