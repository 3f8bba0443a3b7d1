import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createLog } from '../../src/shared/log.ts';
import { openStore } from '../../src/store/store.ts';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { answerTo, isOver, makePlayer } from '../support/discord/player.ts';

/** Set KILL_SEED and KILL_ROUNDS for a longer hunt. */
const { KILL_SEED = 1, KILL_ROUNDS = 4 } = process.env;
/** A round that nobody interrupts makes at least this many. */
const REQUESTS = 10;
/** Kills that follow an acknowledgement, of which one must find the store quick enough to be checked. */
const ATTEMPTS = 8;

const hasReport = ({ attachments }) => attachments.some(({ filename }) => filename === 'summary.png');
const isSettled = (message) => hasReport(message) || /was restarted/.test(message.content);

/** A club whose store the test can read, and members who each have a match under way in it. */
async function openMatches() {
  const club = await openClub();
  onTestFinished(() => club.close());
  const { discord } = club;
  const { world } = discord;
  const store = openStore({ dataDir: club.folder, reportDays: 90 }, createLog('silent'));
  onTestFinished(() => store.close());
  const posted = (accepts) => [...world.messages.values()].filter((each) => each.author === world.bot && accepts(each));

  async function playing(name: string, command = 'play', options = { opponent: 'full' }) {
    const player = makePlayer(discord, name);
    const { channel_id: thread } = await player.board(() => player.command(command, options));
    await player.board(() => player.command('move', { move: '1g1f' }, thread));
    const stored = async () => (await store.matches.get(player.who.user.id))?.[0];
    return {
      ...player,
      thread,
      stored,
      sees: (accepts) => posted((each) => each.channel_id === thread && accepts(each)),
    };
  }

  /** Adds the token and id of the interaction that was just sent. */
  function withId(interaction) {
    const token = [...world.interactions.keys()].at(-1);
    return Object.assign(interaction, { token, id: token.replace('token-', '') });
  }

  /** Whether the action must be in the store: the bot acknowledged it, and did not log that it gave up waiting for the store. */
  const wasPromised = ({ token, id }, { stderr }) =>
    world.interactions.get(token).acknowledgedAt !== undefined &&
    !stderr.includes(`"interaction":"${id}","msg":"acknowledged before`);

  return { club, discord, world, posted, playing, withId, wasPromised };
}

test.each(['move', 'resignation'])(
  'a %s is in the store when the bot is killed at its acknowledgement',
  async (kind) => {
    const { club, discord, playing, withId, wasPromised } = await openMatches();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const bot = await club.startBot();
      const player = await playing('aoi');
      const send = (move) => player.command('move', { move }, player.thread);
      const action = withId(kind === 'move' ? send('9g9f') : player.click(await answerTo(send('resign')), /Yes/));
      discord.onRequest(({ path }) => path.includes(action.token) && bot.stop('SIGKILL'));
      if (!wasPromised(action, await bot.ended)) continue;
      const { moves, outcome } = await player.stored();
      return expect(kind === 'move' ? moves[2]?.usi : outcome?.ending).toBe(kind === 'move' ? '9g9f' : 'resignation');
    }
    expect.unreachable('the bot never waited for the store');
  },
);

test.each([
  ['its report', isReport],
  ["a test's progress", ({ method, body }) => method === 'POST' && /Rating test: /.test(body?.content)],
])(
  'killed as it posts %s, and started after Discord has forgotten the nonce, the bot posts it once',
  async (_, isLast) => {
    const { club, discord, playing } = await openMatches();
    const bot = await club.startBot();
    const player = await playing('aoi', 'test', {});
    discord.onRequest((request) => isLast(request) && bot.stop('SIGKILL'));
    player.click(await answerTo(player.command('move', { move: 'resign' }, player.thread)), /Yes/);
    await bot.ended;
    expect(await player.stored()).toBeDefined();

    // This fails no request. It takes the nonce off each one before the stand-in reads it.
    discord.failNext(({ body }) => void delete body?.nonce, 500);
    await club.startBot();
    await expect.poll(player.stored, { timeout: 30_000 }).toBeUndefined();
    expect(player.sees((each) => hasReport(each) || each.content.includes('…')).map(hasReport)).toEqual([true]);
    expect(player.sees(({ content }) => content.includes('Rating test: 1 of 4'))).toHaveLength(1);
  },
);

test('killed at seeded moments, the bot loses no move or result, leaves nobody waiting, and posts nothing twice', async () => {
  const { club, discord, world, posted, playing, withId, wasPromised } = await openMatches();
  let bot = await club.startBot();

  /** The bot dies after Discord has carried out its request number `moment`, and before it hears so. */
  async function round(moment: number) {
    const [mover, loser] = [await playing('mover'), await playing('loser')];
    const question = await answerTo(loser.command('move', { move: 'resign' }, loser.thread));
    let seen = 0;
    const stopWatching = discord.onRequest(() => ++seen === moment && bot.stop('SIGKILL'));
    const move = withId(mover.command('move', { move: '9g9f' }, mover.thread));
    const resignation = withId(loser.click(question, /Yes/));
    const rate = mover.command('rate', { moves: QUIET_GAME });
    const chat = loser.say(`<@${world.bot.id}> ${QUIET_GAME}`);
    const ended = await bot.ended;
    stopWatching();

    const hasMoved = (await mover.stored()).moves.length > 2;
    const hasResigned = (await loser.stored())?.outcome !== null;
    expect([wasPromised(move, ended) && !hasMoved, wasPromised(resignation, ended) && !hasResigned]).toEqual([
      false,
      false,
    ]);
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
