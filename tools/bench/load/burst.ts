// Everyone asks in the same instant: to start a match, to complete a move, to play it, and for a report.
import { median } from 'simple-statistics';
import { loadSettings } from '../../../src/app/settings.ts';
import { type HostedMatch, revised } from '../../../src/play/hosting/hosted-match.ts';
import { MatchSlot } from '../../../src/play/hosting/match-slot.ts';
import { newMatch, playMove } from '../../../src/play/match/match.ts';
import { agreeTerms } from '../../../src/play/match/terms.ts';
import { createLog } from '../../../src/shared/log.ts';
import { openStore } from '../../../src/store/store.ts';
import { type Answer, isReport, type LoadClub, type Member, megabytes, newMember, verdict } from './club.ts';

export interface BurstOptions {
  matches: number;
  reports: number;
  turns: number;
}

const ACKNOWLEDGE_MS = 1000;
export const MAX_BYTES = 400e6;
const OVER_THE_BOUND = 10;

/** A game stopped somewhere between its 20th move and its 10th last, with Black to move. */
export function midGame(moves: readonly string[], index: number) {
  const plies = 20 + 2 * (index % Math.floor((moves.length - 30) / 2));
  const start = newMatch(agreeTerms({ side: 'black', clock: 'none' }), 'player');
  return moves.slice(0, plies).reduce((before, usi) => playMove(before, usi, 0), start);
}

/** Stores a match for each game. */
async function seedMatches(club: LoadClub, games: readonly string[][]): Promise<Member[]> {
  const store = openStore(loadSettings({ KIRYOKU_DATA_DIR: club.folder }, club.folder), createLog('error'));
  const members: Member[] = [];
  for (const [index, moves] of games.entries()) {
    const member = newMember(`player ${index}`);
    const match = midGame(moves, index);
    const memberId = member.user.id;
    const hosted = revised({
      ...match,
      ...club.place,
      memberId,
      language: 'en',
      pieces: 'kanji',
      testGame: null,
    } as const);
    await new MatchSlot<HostedMatch>(memberId, store).put({ ...hosted, isShown: true });
    members.push(member);
  }
  await store.close();
  return members;
}

export function summarise(kinds: Record<string, readonly Answer[]>): void {
  const spread = (values: number[]) => `${Math.round(median(values))} / ${Math.max(...values)}`.padStart(18);
  console.log(`${'ms, median / worst'.padEnd(20)}${'acknowledged'.padStart(18)}${'answered'.padStart(18)}`);
  for (const [kind, answers] of Object.entries(kinds)) {
    const acknowledged = spread(answers.map(({ acknowledgedMs }) => acknowledgedMs));
    const answered = spread(answers.map(({ answeredMs }) => answeredMs));
    console.log(`${kind.padEnd(14)}${String(answers.length).padStart(6)}${acknowledged}${answered}`);
  }
}

export const isPrompt = ({ acknowledgedMs }: Answer): boolean => acknowledgedMs <= ACKNOWLEDGE_MS;

export async function burst(club: LoadClub, take: (count: number) => string[][], options: BurstOptions) {
  const { matches, reports, turns } = options;
  const games = take(matches + reports + OVER_THE_BOUND);
  let players = await seedMatches(club, games.slice(0, matches));
  const bot = await club.start({ KIRYOKU_QUEUE_LIMIT: String(reports) });
  const newcomers = Array.from({ length: matches }, (_, index) => newMember(`newcomer ${index}`));
  const starts = await Promise.all(newcomers.map((member) => club.command(member, 'play', { side: 'black' })));

  const completions: Answer[] = [];
  const moves: Answer[] = [];
  let asked: Promise<Answer>[] = [];
  for (let turn = 0; turn < turns; turn++) {
    const offers = await Promise.all(players.map((member, index) => club.complete(member, index % 2 ? '' : '5')));
    const choices = await Promise.all(players.map((member) => club.complete(member, '')));
    const moving = players.map((member, index) => club.command(member, 'move', { move: choices[index]?.choices[0] }));
    const toRate = turn === 0 ? games.slice(matches) : [];
    asked = [...asked, ...toRate.map((game, index) => club.rate(newMember(`asker ${index}`), game))];
    const boards = await Promise.all(moving);
    completions.push(...offers, ...choices);
    moves.push(...boards);
    // A record comes with the last board of a match.
    players = players.filter((_, index) => boards[index]?.files.length === 1);
  }
  const rated = await Promise.all(asked.slice(0, reports));
  const refused = await Promise.all(asked.slice(reports));

  const kinds = { '/play': starts, autocomplete: completions, '/move': moves, '/rate': rated, 'queue full': refused };
  summarise(kinds);
  verdict(Object.values(kinds).flat().every(isPrompt), 'every interaction is acknowledged within a second');
  const unanswered = [
    ...starts.filter(({ text }) => !text.includes('your match is in')),
    ...moves.filter(({ files }) => !files.includes('board.png')),
    ...rated.filter((answer) => !isReport(answer)),
  ];
  verdict(unanswered.length === 0, `every request has its board or report ${unanswered[0]?.text ?? ''}`);
  const namesTheWait = ({ text }: Answer) => /queue is full.*about \d+/.test(text);
  verdict(refused.every(namesTheWait), `past the queue's bound: "${refused[0]?.text}"`);
  verdict(bot.peakBytes() < MAX_BYTES, `the bot's peak memory is ${megabytes(bot.peakBytes())}`);
}
