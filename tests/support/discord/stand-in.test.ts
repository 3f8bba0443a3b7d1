import { expect, test } from 'vitest';
import { startDiscord } from './stand-in.ts';

const text = (length: number) => 'a'.repeat(length);
const row = (...ids: string[]) => ({ type: 1, components: ids.map((custom_id) => ({ type: 2, custom_id })) });
const twoEmbeds = (length: number) => ({ embeds: Array(2).fill({ description: text(length) }) });

// Every other test of the bot leans on the stand-in to refuse what Discord would.
test.each([
  ['content', { content: text(2000) }, { content: text(2001) }],
  ['all embeds', twoEmbeds(3000), twoEmbeds(3001)],
  ['custom_id', { components: [row(text(100))] }, { components: [row(text(101))] }],
  ['repeated', { components: [row('a', 'b')] }, { components: [row('a'), row('a')] }],
  ['alt text', { attachments: [{ description: text(1024) }] }, { attachments: [{ description: text(1025) }] }],
])('the stand-in holds the limit: %s', async (complaint, fits, overflows) => {
  const discord = await startDiscord();
  const post = async (body) => {
    const request = {
      method: 'POST',
      headers: { authorization: `Bot ${discord.world.token}` },
      body: JSON.stringify(body),
    };
    return (await fetch(`${discord.api}/v10/channels/${discord.world.channel.id}/messages`, request)).status;
  };
  expect([await post(fits), await post(overflows)]).toEqual([200, 400]);
  expect(discord.complaints).toEqual([expect.stringContaining(complaint)]);
  await discord.close();
});
