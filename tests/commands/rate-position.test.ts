import { MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openClub, QUIET_GAME, wordsOf } from '../support/bot.ts';
import { makePlayer } from '../support/discord/player.ts';
import { zipOf } from '../support/zip.ts';

let club: Awaited<ReturnType<typeof openClub>>;

beforeAll(async () => {
  club = await openClub();
  await club.startBot();
});
afterAll(() => club.close());

const isAnswer = ({ files, status }) => status === 200 && files.some(({ name }) => name === 'position.png');
const answerTo = async (rate) => (await rate.edit(isAnswer)).response;

test('a position gets a board, its threat and its best moves', async () => {
  const answer = await answerTo(club.discord.command('rate', { moves: '4k4/9/9/9/9/9/4p4/9/4K4 b g 1' }));
  expect(wordsOf(answer)).toMatch(
    /Black to move\nThreatmate: White threatens mate in 1\.\nG\\\*5h.*Best.*Second.*Third/s,
  );
  expect(answer.attachments[0].description).toContain('Shogi board, Black to move');
});

test('a position among games is sent back to be asked alone', async () => {
  const data = zipOf(['game.usi', QUIET_GAME], ['problem.sfen', '4k4/9/4P4/9/9/9/9/9/9 b G 1']);
  const { body } = await club.discord
    .command('rate', { file: { name: 'both.zip', data } })
    .edit(({ body }) => body.embeds?.length);
  expect(JSON.stringify(body)).toContain('on its own');
});

test("no one is told of a position while it is on a match's board", async () => {
  const [aoi, ren] = [makePlayer(club.discord, 'aoi'), makePlayer(club.discord, 'ren', 'ja')];
  const board = await aoi.board(() => aoi.command('play', { side: 'black' }));
  const rate = ren.command('rate', { moves: 'position startpos' });
  expect((await rate.followUp()).response).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringContaining('進行中の対局'),
  });

  await aoi.board(() => aoi.command('move', { move: '7g7f' }, board.channel_id));
  expect(wordsOf(await answerTo(ren.command('rate', { moves: 'position startpos' })))).toContain('最善手');
});
