import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createLog } from '../../src/shared/log.ts';
import { openStore } from '../../src/store/store.ts';
import { openClub, QUIET_GAME } from '../support/bot.ts';
import { answerTo, isOver, makePlayer } from '../support/discord/player.ts';

/** Set KILL_SEED and KILL_ROUNDS for a longer hunt. */
const { KILL_SEED = 1, KILL_ROUNDS = 4 } = process.env;
/** A round that nobody interrupts makes at least this many. */
const REQUESTS = 10;
/** A move that is acknowledged sooner than this has been stored. */
const STORE_MS = 100;

const hasReport = ({ attachments }) => attachments.some(({ filename }) => filename === 'summary.png');
const isSettled = (message) => hasReport(message) || /was restarted/.test(message.content);

test('killed at seeded moments, the bot loses no move or result, leaves nobody waiting, and posts nothing twice', async () => {
  const club = await openClub();
  onTestFinished(() => club.close());
  const { discord } = club;
  const { world } = discord;
  const store = openStore({ dataDir: club.folder, reportDays: 90 }, createLog('silent'));
  onTestFinished(() => store.close());
  const posted = (accepts) => [...world.messages.values()].filter((each) => each.author === world.bot && accepts(each));
  const stateOf = (interaction) => [interaction, [...world.interactions.values()].at(-1)];
  let bot = await club.startBot();

  async function seated(name: string) {
    const player = makePlayer(discord, name);
    const { channel_id: thread } = await player.board(() => player.command('play', { opponent: 'full' }));
    await player.board(() => player.command('move', { move: '1g1f' }, thread));
    const stored = async () => (await store.matches.get(player.who.user.id))?.[0];
    return {
      ...player,
      thread,
      stored,
      sees: (accepts) => posted((each) => each.channel_id === thread && accepts(each)),
    };
  }

  /** The bot dies after Discord has carried out its request number `moment`, and before it hears so. */
  async function round(moment: number) {
    const [mover, loser] = [await seated('mover'), await seated('loser')];
    const question = await answerTo(loser.command('move', { move: 'resign' }, loser.thread));
    let seen = 0;
    const stopWatching = discord.onRequest(() => ++seen === moment && bot.stop('SIGKILL'));
    const [move, moved] = stateOf(mover.command('move', { move: '9g9f' }, mover.thread));
    const [, resigned] = stateOf(loser.click(question, /Yes/));
    const rate = mover.command('rate', { moves: QUIET_GAME });
    const chat = loser.say(`<@${world.bot.id}> ${QUIET_GAME}`);
    await bot.ended;
    stopWatching();

    const hasMoved = (await mover.stored()).moves.length > 2;
    const hasResigned = (await loser.stored())?.outcome !== null;
    const isPrompt = ({ sentAt, acknowledgedAt }) => acknowledgedAt - sentAt < STORE_MS;
    expect([isPrompt(moved) && !hasMoved, isPrompt(resigned) && !hasResigned]).toEqual([false, false]);
    bot = await club.startBot();

    return function check() {
      expect(mover.sees(({ content }) => content.includes('You: `P-9f`'))).toHaveLength(Number(hasMoved));
      expect(move.message?.content).not.toBe('');
      expect(loser.sees(isOver)).toHaveLength(Number(hasResigned));
      expect(loser.sees((each) => hasReport(each) || each.content.includes('…')).map(hasReport)).toEqual(
        hasResigned ? [true] : [],
      );
      const answers = posted(({ message_reference }) => message_reference?.message_id === chat.id);
      expect(answers.length).toBeLessThanOrEqual(1);
      expect([...answers, rate.message].filter((each) => each && !isSettled(each))).toEqual([]);
    };
  }

  const moments = fc.infiniteStream(fc.noBias(fc.integer({ min: 1, max: REQUESTS })));
  const checks = [];
  for (const moment of fc.sample(moments, { seed: Number(KILL_SEED), numRuns: 1 })[0].take(Number(KILL_ROUNDS))) {
    const check = await round(moment);
    await expect.poll(() => check() ?? 'settled', { timeout: 30_000, message: `killed at ${moment}` }).toBe('settled');
    checks.push(check);
  }
  // A duplicate could have come after its round looked settled.
  await bot.stop();
  for (const check of checks) check();
});
