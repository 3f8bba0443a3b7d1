// What a report and a match cost in CPU time, in the bot and in its engines.
import { statSync } from 'node:fs';
import { mean } from 'simple-statistics';
import { parseMove } from '../../../src/kifu/moves.ts';
import { candidatesFor } from '../../../src/play/opponents/selection.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { positionAfter } from '../../../src/shogi/rules.ts';
import { addressOf } from '../../../src/store/backend.ts';
import { measureCpu } from '../../support/cpu.ts';
import { isReport, type LoadClub, newMember, verdict } from './club.ts';

/** On Club 24: a kyu player. */
const MEMBER_RATING = 600;

/** The CPU seconds of one whole run of the bot, which does `work`. */
async function costOf(club: LoadClub, work: () => Promise<unknown>) {
  const { result: own, childSeconds } = await measureCpu(async () => {
    const bot = await club.start({ KIRYOKU_ENGINES: '1', KIRYOKU_MEMBER_RATE: '1000000' });
    await work();
    const seconds = await bot.metric('process_cpu_seconds_total');
    await bot.stop();
    return seconds;
  });
  return { own, engines: childSeconds - own };
}

/** Plays the policy's likeliest moves against the usual opponent, and waits for the report. Gives the game's length. */
async function playMatch(club: LoadClub): Promise<number> {
  const member = newMember('player');
  const { text } = await club.command(member, 'play', { side: 'black', clock: 'none' });
  member.channelId = /<#(\d+)>/.exec(text)?.[1];
  const reported = new Promise((resolve) =>
    club.onRequest(({ files }) => files.some(({ name }) => name === 'summary.png') && resolve(undefined)),
  );
  const line = { initialSfen: START_SFEN, moves: [] as string[] };
  for (let isOver = false; !isOver; ) {
    const [choice] = candidatesFor(line, { rating: MEMBER_RATING }).sort((a, b) => b.logChance - a.logChance);
    await club.complete(member, '');
    const board = await club.command(member, 'move', { move: choice?.usi });
    if (!choice || board.files.length === 0) throw new Error(`A move was refused: ${board.text}`);
    line.moves.push(choice.usi);
    const reply = parseMove(positionAfter(line), /Kiryoku: `(.+)`\n(?!Move)/.exec(board.text)?.[1] ?? '');
    if (reply.kind === 'move') line.moves.push(reply.usi);
    isOver = board.files.length > 1;
  }
  await reported;
  return line.moves.length;
}

export async function cost(club: LoadClub, games: string[][], matches: number): Promise<void> {
  const idle = await costOf(club, async () => {});
  const storeBytes = () => statSync(addressOf({ dataDir: club.folder })).size;

  async function measure(name: string, jobs: (() => Promise<number>)[]): Promise<void> {
    const before = storeBytes();
    const lengths: number[] = [];
    const { own, engines } = await costOf(club, async () => {
      for (const job of jobs) lengths.push(await job());
    });
    const each = (total: number, digits = 2) => (total / jobs.length).toFixed(digits);
    console.log(
      `${name}: ${each(engines - idle.engines)} s in the engines, ${each(own - idle.own)} s in the bot,`,
      `${each((storeBytes() - before) / 1000, 0)} kB stored (mean of ${jobs.length},`,
      `of ${Math.min(...lengths)} to ${Math.max(...lengths)} moves, ${Math.round(mean(lengths))} on average)`,
    );
  }

  let reported = 0;
  const rate = (game: string[]) => async () => {
    reported += Number(isReport(await club.rate(newMember('asker'), game)));
    return game.length;
  };
  await measure('A report', games.map(rate));
  verdict(reported === games.length, `${reported} of ${games.length} reports were made`);
  await measure(
    'A match with its report',
    Array(matches).fill(() => playMatch(club)),
  );
}
