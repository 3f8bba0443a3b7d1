import { join } from 'node:path';
import { MessageFlags, PermissionFlagsBits } from 'discord.js';
import iconv from 'iconv-lite';
import Database from 'libsql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CARELESS_GAME, isReport, kifBetween, openClub, QUIET_GAME, wordsOf } from '../support/bot.ts';
import { makeUser, snowflake } from '../support/discord/world.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;

beforeAll(async () => {
  club = await openClub();
  discord = club.discord;
  bot = await club.startBot();
});
afterAll(() => club.close());

const record = (black = 'Aoi', white = 'Ren') => ({ name: 'game.kif', data: kifBetween(black, white) });
const mention = () => `<@${discord.world.bot.id}>`;
const reportOf = async (interaction) => (await interaction.edit(isReport)).response;
const postedSince = (start, accepts) =>
  discord.waitFor(
    (request) => request.path.startsWith('/channels') && discord.requests.indexOf(request) >= start && accepts(request),
  );

/** The bot's message in answer to a chat message, once it has text or a report that `pattern` matches. */
async function chatAnswer(message, pattern: RegExp) {
  const answers = ({ response }) =>
    response?.message_reference?.message_id === message.id && pattern.test(wordsOf(response));
  return (await discord.waitFor(answers)).response;
}

/** The private explanation, once the public placeholder is gone. */
async function errorOf(interaction) {
  await interaction.deletion();
  const { response } = await interaction.followUp();
  expect(response.flags).toBe(MessageFlags.Ephemeral);
  return response.content;
}

async function immediateAnswerOf(interaction) {
  const { body } = await interaction.callback();
  expect(body).toMatchObject({ type: 4, data: { flags: MessageFlags.Ephemeral } });
  return body.data.content;
}

describe('a report arrives', () => {
  test('for moves: a summary and the three worst, each a picture with alt text', async () => {
    const { response, files } = await discord.command('rate', { moves: CARELESS_GAME }).edit(isReport);
    expect(files.map(({ data }) => data.toString('latin1', 1, 4))).toEqual(['PNG', 'PNG', 'PNG', 'PNG']);
    expect(response.embeds.map(({ image }) => image.url)).toEqual(files.map(({ name }) => `attachment://${name}`));
    expect(response.attachments.map(({ description }) => description)).toEqual([
      expect.stringContaining('win rate'),
      ...Array(3).fill(expect.stringContaining('Shogi board')),
    ]);
    expect(response).toMatchObject({ content: '', flags: 0 });
    expect(wordsOf(response)).toMatch(/Mean loss.*Better: /s);
  });

  test('for a file in Shift_JIS, acknowledged before the download, in Japanese', async () => {
    const release = discord.holdDownloads();
    const file = { name: '棋譜.txt', data: iconv.encode(kifBetween('葵', '蓮'), 'Shift_JIS') };
    const rate = discord.command('rate', { file }, { locale: 'ja', user: makeUser('aoi') });
    expect((await rate.callback()).body.type).toBe(5);
    release();
    expect(wordsOf(await reportOf(rate))).toMatch(/先手の勝ち.*葵.*蓮/s);
  });

  test('for a link with words around it', async () => {
    const { url } = discord.world.upload(record());
    expect(wordsOf(await reportOf(discord.command('rate', { url: `my game: ${url} !` })))).toContain('Aoi');
  });

  test('from the paste box, recording who asked, where, and as which side', async () => {
    const user = makeUser('paster');
    const { body } = await discord.command('rate', { side: 'white' }, { user }).callback();
    await reportOf(discord.submitModal(body.data, [kifBetween('Aoi', 'Ren')], { user }));

    const query = 'SELECT value, expires FROM entries WHERE instr(value, ?)';
    const { value, expires } = new Database(join(club.folder, 'kiryoku.sqlite')).prepare(query).get([user.id]);
    const data = { memberId: user.id, guildId: discord.world.guildId, side: 'white' };
    expect(JSON.parse(value).value).toMatchObject({ version: 1, data });
    expect((expires - Date.now()) / 86_400_000).toBeCloseTo(90, 1);
  });

  test('from the message command, past a screenshot', async () => {
    const files = [{ name: 'shot.png', data: 'pixels', type: 'image/png' }, record()];
    const rate = discord.messageCommand('Rate this game', discord.say('look!', { files }));
    expect(wordsOf(await reportOf(rate))).toContain('Aoi');
  });

  test('for a mention with a code block, in the language of its words', async () => {
    const message = discord.say(`${mention()} \`\`\`kif\n#おねがい\n${kifBetween('葵', '蓮')}\`\`\``, {
      user: makeUser('new'),
    });
    expect((await chatAnswer(message, /先手の勝ち/)).attachments).toHaveLength(1);
  });

  test('for a message forwarded in a DM, in the language that the member last used', async () => {
    const user = makeUser('ren');
    expect(await immediateAnswerOf(discord.command('help', {}, { user, locale: 'ja' }))).toContain('棋譜の送り方');
    const message = discord.say('', { user, direct: true, forward: discord.say('', { files: [record()] }) });
    expect((await chatAnswer(message, /先手の勝ち/)).channel_id).toBe(discord.world.directChannel(user).id);
  });
});

test('chat that is not for the bot is ignored, and a bare mention brings the help', async () => {
  const start = discord.requests.length;
  discord.say(QUIET_GAME);
  discord.say(`${mention()} ${QUIET_GAME}`, { user: { ...makeUser('another bot'), bot: true } });
  const help = await chatAnswer(discord.say(mention()), /Send a game/);
  discord.say('thanks!', { replyTo: discord.world.messages.get(help.id) });
  await chatAnswer(discord.say('help', { direct: true }), /Send a game/);
  expect(discord.requests.slice(start).filter(({ method }) => method === 'POST')).toHaveLength(2);
});

describe('an error', () => {
  test('for a non-game reaches that member alone, in their language', async () => {
    const rate = discord.command('rate', { moves: 'what a lovely day' });
    expect(await errorOf(rate)).toContain('KIF');
    expect(discord.world.messages.has(rate.message.id)).toBe(false);
    const japanese = discord.command('rate', { moves: '7g7f 3c3d 7f7d 8c8d' }, { locale: 'ja', user: makeUser('aoi') });
    expect(await errorOf(japanese)).toContain('3手目');
  });

  test('for a record with no moves stays private when the placeholder has been deleted', async () => {
    const release = discord.holdDownloads();
    const rate = discord.command('rate', { file: { name: 'start.kif', data: '先手：葵\n後手：蓮\n手合割：平手\n' } });
    await rate.callback();
    discord.world.messages.delete(rate.message.id);
    release();
    expect(await errorOf(rate)).toContain('no moves');
  });

  test('that needs no reading is never public', async () => {
    const huge = { name: 'huge.kif', data: Buffer.alloc(2 * 2 ** 20 + 1) };
    expect(await immediateAnswerOf(discord.command('rate', { file: huge }))).toContain('2 MB');
    expect(await immediateAnswerOf(discord.command('rate', { file: record(), moves: '7g7f' }))).toContain('one game');
    expect(await immediateAnswerOf(discord.messageCommand('Rate this game', discord.say('')))).toContain('no game');
  });

  test('tells a member whose reply the bot cannot follow to use the message command', async () => {
    const message = discord.say(mention(), { replyTo: discord.say(QUIET_GAME) });
    expect((await chatAnswer(message, /Apps → Rate this game/)).embeds).toEqual([]);
  });
});

test('names never ping, link or format', async () => {
  const file = record('@everyone <@1> **x** [a](b) y', `https://a.example discord.gg/abc ${'_'.repeat(500)}`);
  const { body } = await discord.command('rate', { file }).edit(isReport);
  expect(body.allowed_mentions.parse).toEqual([]);
  expect(wordsOf(body)).toMatch(/everyone.*discord/s);
  expect(wordsOf(body)).not.toMatch(/@everyone|<@1>|\*\*x|\[a]|https:\/\/|discord\.gg\/abc|__/);
});

describe('when Discord refuses', () => {
  test('an expired token sends the report to the channel, mentioning the member', async () => {
    const release = discord.holdDownloads();
    const start = discord.requests.length;
    const rate = discord.command('rate', { file: record() });
    await rate.callback();
    rate.expire();
    release();
    const { body } = await postedSince(start, isReport);
    expect(body.content).toContain(`<@${discord.world.player.id}>`);
    expect(body.allowed_mentions).toEqual({ users: [discord.world.player.id] });
  });

  test('a deleted placeholder is replaced', async () => {
    const release = discord.holdDownloads();
    const message = discord.say(mention(), { files: [record()] });
    discord.world.messages.delete((await chatAnswer(message, /One moment/)).id);
    release();
    expect((await chatAnswer(message, /Aoi/)).attachments).toHaveLength(1);
  });

  test('a report that AutoMod blocks comes without the names', async () => {
    discord.failNext(({ body }) => JSON.stringify(body).includes('Rudeword'), 400, 200000);
    const report = await reportOf(discord.command('rate', { file: record('Rudeword') }));
    expect(JSON.stringify(report)).not.toContain('Rudeword');
  });

  test('a missing permission is named, and one to read the history is done without', async () => {
    discord.failNext(({ files }) => files.length > 0, 403, 50013);
    await chatAnswer(discord.say(`${mention()} ${QUIET_GAME}`), /Attach Files/);

    const start = discord.requests.length;
    discord.failNext(({ body }) => body?.message_reference, 400, 160002);
    discord.say(mention());
    expect(
      (await postedSince(start, ({ method, status }) => method === 'POST' && status === 200)).body.content,
    ).toMatch(/^<@\d+> .*Send a game/s);
  });

  test('a channel that would drop the embeds gets the missing permission instead of a report', async () => {
    const { channel, channels, guildId } = discord.world;
    const deny = String(PermissionFlagsBits.EmbedLinks);
    const plain = { ...channel, id: snowflake(), permission_overwrites: [{ id: guildId, type: 0, allow: '0', deny }] };
    channels.set(plain.id, plain);
    discord.gateway.dispatch('CHANNEL_CREATE', plain);
    const { content } = await chatAnswer(discord.say(`${mention()} ${QUIET_GAME}`, { channelId: plain.id }), /./);
    expect(content).toContain('permissions: Embed Links.');
  });

  test('a late interaction and a dropped gateway do not stop the bot', async () => {
    discord.gateway.drop();
    const late = discord.command('help');
    late.expire();
    expect((await late.callback()).status).toBe(404);
    expect(await immediateAnswerOf(discord.command('help'))).toContain('/rate');
  });
});

test('a store that cannot write costs the buttons, not the report', async () => {
  const other = new Database(join(club.folder, 'kiryoku.sqlite'));
  // The bot may still be noting the end of the last request.
  other.exec('PRAGMA busy_timeout = 10000; BEGIN IMMEDIATE');
  const report = await reportOf(discord.command('rate', { moves: QUIET_GAME }));
  other.exec('ROLLBACK');
  expect(report).toMatchObject({ content: expect.stringContaining('could not be saved'), components: [] });
});

test('after all that, the log holds no token and nothing that members wrote', async () => {
  const { stderr, exitCode } = await bot.stop();
  expect(exitCode).toBe(0);
  expect(stderr).toContain('10062');
  expect(stderr).not.toMatch(/stand-in-token|token-\d|Aoi|Rudeword|lovely|7g7f/);
  expect(stderr).not.toContain('"msg":"failed"');
});
