// A bot that holds thousands of matches and followed accounts, while some of those members ask in the same instant.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { loadavg } from 'node:os';
import { loadSettings } from '../../../src/app/settings.ts';
import type { ChallengeMatch } from '../../../src/play/hosting/challenge-match.ts';
import { type HostedMatch, revised } from '../../../src/play/hosting/hosted-match.ts';
import { MatchSlot } from '../../../src/play/hosting/match-slot.ts';
import { matchFromOffer } from '../../../src/play/hosting/offers.ts';
import { type Match, newMatch } from '../../../src/play/match/match.ts';
import { agreeTerms } from '../../../src/play/match/terms.ts';
import { itemAt } from '../../../src/shared/arrays.ts';
import { createLog } from '../../../src/shared/log.ts';
import { readerOf } from '../../../src/shogi/notation.ts';
import { addFollow } from '../../../src/store/collections/following.ts';
import { openStore, type Store } from '../../../src/store/store.ts';
import { isPrompt, midGame, summarise } from './burst.ts';
import { isReport, type LoadClub, type Member, megabytes, newMember, verdict } from './club.ts';

export interface CrowdOptions {
  matches: number;
  accounts: number;
  movers: number;
}

const RATED_GAMES = 10;
const reader = readerOf({}, 'en');

export async function storeBotMatch(
  store: Store,
  club: LoadClub,
  { user }: Member,
  moves: Match['moves'],
): Promise<Match> {
  const match = { ...newMatch(agreeTerms({}), 'player', user.id), moves, ...club.place, ...reader };
  const hosted = revised({ ...match, memberId: user.id, testGame: null });
  await new MatchSlot<HostedMatch>(user.id, store).put({ ...hosted, isShown: true });
  return hosted;
}

export async function storeChallenge(
  store: Store,
  club: LoadClub,
  black: Member,
  moves: Match['moves'],
): Promise<Match> {
  const entrant = ({ user }: Member) => ({ memberId: user.id, name: 'player', reader });
  const terms = { side: 'black', handicap: 'none', clock: '3d' } as const;
  const offer = {
    ...terms,
    ...club.place,
    id: black.user.id,
    challenger: entrant(black),
    opponentId: null,
    expiresAt: 0,
  };
  const match = revised({ ...matchFromOffer(offer, entrant(newMember('opponent'))), ...club.place, moves });
  const slots = { matches: store.challenges, matchIndex: store.challengeIndex };
  await new MatchSlot<ChallengeMatch>(match.id, slots).put({ ...match, isShown: true });
  return match;
}

/** Every other match is between members. It gives the member who is to move in each. */
async function seed(club: LoadClub, games: string[][], { matches, accounts }: CrowdOptions): Promise<Member[]> {
  const store = openStore(loadSettings({ KIRYOKU_DATA_DIR: club.folder }, club.folder), createLog('error'));
  const lines = games.map((game, index) => midGame(game, index).moves);
  const members = Array.from({ length: matches }, (_, index) => newMember(`player ${index}`));
  for (const [index, member] of members.entries())
    await (index % 2 ? storeChallenge : storeBotMatch)(store, club, member, itemAt(lines, index % lines.length));
  for (let index = 0; index < accounts; index++) {
    const details = {
      account: `account${index}`,
      guildId: club.place.guildId,
      name: 'player',
      language: 'en',
    } as const;
    await addFollow(store, (members[index] ?? newMember('follower')).user.id, details);
  }
  await store.close();
  return members;
}

/** Stands in for lishogi on loopback. Every account is open, and has no new game. */
async function startQuietLishogi() {
  let requests = 0;
  const server = createServer(({ url = '' }, response) => {
    requests++;
    const [, id] = /^\/api\/user\/(\w+)/.exec(url) ?? [];
    response.end(id ? JSON.stringify({ id, username: id }) : '');
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests: () => requests };
}

export async function crowd(club: LoadClub, take: (count: number) => string[][], options: CrowdOptions) {
  const games = take(options.movers + RATED_GAMES);
  const members = await seed(club, games.slice(0, options.movers), options);
  const lishogi = await startQuietLishogi();
  await club.sendDownloadsTo(lishogi);
  const bot = await club.start();
  const movers = members.slice(0, options.movers);
  const challengers = movers.slice(0, options.movers / 2).map((_, index) => newMember(`challenger ${index}`));

  const completions = await Promise.all(movers.map((member) => club.complete(member, '')));
  const [moves, offers, rated] = await Promise.all([
    Promise.all(movers.map((member, index) => club.command(member, 'move', { move: completions[index]?.choices[0] }))),
    Promise.all(
      challengers.map((member, index) => club.command(member, 'challenge', { member: members[index]?.user })),
    ),
    // These are looked for among the positions of every match. A file's download would go to lishogi's stand-in.
    Promise.all(
      games
        .slice(options.movers)
        .map((game, index) => club.command(newMember(`asker ${index}`), 'rate', { moves: game.join(' ') })),
    ),
  ]);

  const kinds = {
    autocomplete: completions,
    '/move, bot': moves.filter((_, index) => index % 2 === 0),
    '/move, member': moves.filter((_, index) => index % 2 === 1),
    '/challenge': offers,
    '/rate': rated,
  };
  summarise(kinds);
  console.log(`Load average ${loadavg()[0]?.toFixed(1)}; peak memory ${megabytes(bot.peakBytes())}.`);
  verdict(Object.values(kinds).flat().every(isPrompt), 'every interaction is acknowledged within a second');
  const unplayed = moves.filter(({ files, text }) => !files.includes('board.png') && !text.includes('The board is in'));
  verdict(unplayed.length === 0, `every move has its board ${unplayed[0]?.text ?? ''}`);
  verdict(rated.every(isReport), `every game has its report ${rated.find((each) => !isReport(each))?.text ?? ''}`);
  verdict(options.accounts === 0 || lishogi.requests() > 0, `lishogi's stand-in had ${lishogi.requests()} requests`);
}
