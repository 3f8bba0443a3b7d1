// Long pastes, several games at once, and the ways of reaching the bot that Discord empties.
import { ComponentType, InteractionType, MessageFlags } from 'discord.js';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeKif } from '../../src/kifu/write-kif.ts';
import { isReport, kifBetween, openClub, QUIET_GAME, wordsOf } from '../support/bot.ts';
import { makeUser, snowflake } from '../support/discord/world.ts';
import { randomGame } from '../support/random-games.ts';
import { zipOf } from '../support/zip.ts';

async function startClub(allowMessageContent = false) {
  const club = await openClub({ allowMessageContent });
  await club.startBot(allowMessageContent ? { KIRYOKU_MESSAGE_CONTENT: 'true' } : {});
  const { discord } = club;
  const { world, gateway } = discord;
  const addRole = (tags) => {
    const role = { id: snowflake(), name: 'bot', permissions: '0', position: 1, flags: 0, managed: true, tags };
    gateway.dispatch('GUILD_ROLE_CREATE', { guild_id: world.guildId, role });
    return role.id;
  };
  return {
    ...club,
    roles: { own: addRole({ bot_id: world.bot.id }), other: addRole({ bot_id: snowflake() }) },
    /** A role's mention is not among a message's `mentions`, so it does not make the message readable. */
    sayToRole(roleId, text) {
      const message = world.post(world.channel.id, { content: `<@&${roleId}> ${text}` }, [], makeUser('asker'));
      message.mention_roles = [roleId];
      gateway.dispatch('MESSAGE_CREATE', { ...gateway.redact(message), guild_id: world.guildId, channel_type: 0 });
      return message;
    },
    /** Discord posts a forward and its note as two messages, and empties the forward's copy like any other text. */
    forwardWithNote(note) {
      const user = makeUser('forwarder');
      const original = discord.say(kifBetween('Aoi', 'Ren'));
      discord.say('', { user, forward: gateway.redact(original) });
      return discord.say(`<@${world.bot.id}> ${note}`, { user });
    },
    async answerTo(message, pattern: RegExp) {
      const answers = ({ response }) =>
        response?.message_reference?.message_id === message.id && pattern.test(wordsOf(response));
      return (await discord.waitFor(answers)).response;
    },
  };
}

let club: Awaited<ReturnType<typeof startClub>>;
let discord: typeof club.discord;

beforeAll(async () => {
  club = await startClub();
  discord = club.discord;
});
afterAll(() => club.close());

const fresh = (more = {}) => ({ user: makeUser('member'), ...more });
const openBox = async (who) => (await discord.command('rate', {}, who).callback()).body.data;
const isTable = ({ body }) => body?.embeds?.length === 1 && !body.embeds[0].image;

/** Three moves, after so many comments that the record passes `length` between the second and the third. */
function longRecord(length) {
  const [head, tail] = kifBetween('Aoi', 'Ren').split(/(?=3 ２五歩)/);
  return `${'#'.padEnd(length - head.length - 1, 'x')}\n${head}${tail}`;
}

describe('a long record', () => {
  test.each([2000, 4000])(
    'that a message cuts at %i characters is not rated, and the button leads to a way that works',
    async (limit) => {
      const who = fresh({ direct: true });
      const text = longRecord(limit);
      const answer = await club.answerTo(discord.say(text.slice(0, limit).trim(), who), /cut off/);
      expect(answer.embeds).toEqual([]);

      const { body } = await discord.click(answer, /Paste/, who).callback();
      const { response } = await discord
        .submitModal(body.data, [text.slice(0, 4000), text.slice(4000)], who, answer)
        .edit(isReport);
      expect(wordsOf(response)).toContain('Black won by resignation after 3 moves');
    },
  );

  test('that the box cuts is not rated, even with its result in a header', async () => {
    const who = fresh();
    const cut = `勝者：▲\n${longRecord(3995)}`.slice(0, 4000);
    const submitted = discord.submitModal(await openBox(who), [cut], who);
    const { response } = await submitted.followUp();
    expect(response).toMatchObject({ flags: MessageFlags.Ephemeral, content: expect.stringContaining('4,000') });
    await submitted.deletion();
  });

  test('that fills the box but has its ending is rated', async () => {
    const who = fresh();
    const full = `${kifBetween('Aoi', 'Ren')}*`.padEnd(4000, 'x');
    expect(wordsOf((await discord.submitModal(await openBox(who), [full], who).edit(isReport)).response)).toContain(
      'Aoi',
    );
  });

  test('that is near a limit, whole and mistyped is refused for the typing error', async () => {
    const text = longRecord(1970).replace('(83)', '(93)');
    await club.answerTo(discord.say(text, fresh({ direct: true })), /Move 2.*is illegal/);
  });

  test('can be uploaded in the box', async () => {
    const user = makeUser('uploader');
    const box = await openBox({ user });
    const { world, gateway } = discord;
    const file = world.upload({ name: 'game.kif', data: longRecord(9000) });
    const components = box.components.map(({ type, component: { type: kind, custom_id } }) => ({
      type,
      component: {
        type: kind,
        custom_id,
        ...(kind === ComponentType.FileUpload ? { values: [file.id] } : { value: '' }),
      },
    }));
    const [id, channel] = [snowflake(), world.directChannel(user)];
    const token = `token-${id}`;
    world.interactions.set(token, { type: InteractionType.ModalSubmit, channelId: channel.id, sentAt: Date.now() });
    gateway.dispatch('INTERACTION_CREATE', {
      ...{ id, token, user, channel, channel_id: channel.id, application_id: world.bot.id, locale: 'en-US' },
      ...{
        type: InteractionType.ModalSubmit,
        version: 1,
        context: 1,
        entitlements: [],
        authorizing_integration_owners: {},
      },
      data: { custom_id: box.custom_id, components, resolved: { attachments: { [file.id]: file } } },
    });
    const { response } = await discord.waitFor((request) => request.path.includes(token) && isReport(request));
    expect(wordsOf(response)).toContain('Aoi');
  });
});

test('a question that names a move is answered with how the game was read', async () => {
  const { response } = await discord
    .command('rate', { moves: '26歩 84歩 25歩と突いたら@everyoneどうですか' }, fresh({ locale: 'ja' }))
    .edit(isReport);
  expect(response.content).toMatch(/^⚠ 2手目の△８四歩までを棋譜として読みました。.*25歩と突いたら@\u200beveryone/);
});

describe('several games', () => {
  test('in a zip give one table, count by site name, and open in private', async () => {
    const who = fresh({ locale: 'ja' });
    await discord.command('settings me', { names: 'ren' }, who).edit();
    const data = zipOf(
      [iconv.encode('第1局.kif', 'shift_jis'), writeKif(randomGame(1, { plies: 32 }))],
      [iconv.encode('第2局.kif', 'shift_jis'), kifBetween('葵', '蓮').replace('(83)', '(93)')],
      ['3.txt', `${QUIET_GAME}\n2f2e would be next?`],
    );
    const { response } = await discord
      .command('rate', { file: { name: 'night.zip', data }, side: 'black' }, who)
      .edit(isTable);
    expect(wordsOf(response)).toMatch(
      /「手番」.*3局中2局.*1\.\*\* ▲aoi △ren ✓\n32手で後手の勝ち.*第2局.kif\n✕ 2手目.*3\\\.txt.*⚠/s,
    );

    const { options } = response.components[0].components[0];
    expect(options.map(({ label }) => label)).toEqual(['1. ▲aoi △ren', '3. 3.txt']);
    const opened = (await discord.select(response, /レポート/, [options[0].value], fresh()).edit(isReport)).response;
    expect(opened.flags).toBe(MessageFlags.Ephemeral);
    expect(wordsOf(opened)).toMatch(/White won.*aoi.*ren/s);
    const gone = await discord.select(response, /レポート/, ['expired'], fresh()).edit();
    expect(gone.body.embeds).toBeUndefined();
  });

  test('in several attachments, one of them too large', async () => {
    const files = [kifBetween('Aoi', 'Ren'), Buffer.alloc(2 ** 21 + 1), kifBetween('Mio', 'Sora')].map((data, nth) => ({
      name: `${nth}.kif`,
      data,
    }));
    const table = await club.answerTo(discord.say('', fresh({ direct: true, files })), /2 of 3 games/);
    expect(wordsOf(table)).toMatch(/▲Aoi △Ren.*larger than 2 MB.*▲Mio △Sora/s);
  });

  test('beyond the limit are left out and said to be, and no names or errors overflow the table', async () => {
    const game = (nth) =>
      kifBetween('*_'.repeat(40), `@everyone${nth}`).replace('２五歩(26)', nth % 2 ? '_'.repeat(200) : '$&');
    const data = Array.from({ length: 23 }, (_, nth) => game(nth)).join('\n');
    const { response } = await discord.command('rate', { file: { name: 'all.kif', data } }, fresh()).edit(isTable);
    expect(wordsOf(response)).toMatch(/up to 20 games.*other 3 .*10 of 20.*\*\*20\.\*\*/s);
    expect(wordsOf(response)).not.toContain('@everyone');
  });
});

describe('without the Message Content intent', () => {
  test("a mention of the bot's role is told what works, and another bot's role is ignored", async () => {
    const ignored = club.sayToRole(club.roles.other, QUIET_GAME);
    await club.answerTo(club.sayToRole(club.roles.own, QUIET_GAME), /my role.*Apps → Rate this game/);
    expect(discord.requests.filter(({ body }) => body?.message_reference?.message_id === ignored.id)).toEqual([]);
  });

  test('a forward with a mention is told what works', async () => {
    await club.answerTo(club.forwardWithNote(''), /forwarded.*Apps → Rate this game/);
  });
});

test("with the intent, a mention of the bot's role and a forward with a mention are rated", async () => {
  const open = await startClub(true);
  try {
    await open.answerTo(open.sayToRole(open.roles.own, kifBetween('Mio', 'Ren')), /Black won.*Mio/s);
    await open.answerTo(open.forwardWithNote('please look'), /Black won.*Aoi/s);
  } finally {
    await open.close();
  }
});
