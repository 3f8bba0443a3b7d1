// A member who plays the bot, and knows only what its messages say.
import { flatten } from './limits.ts';
import { makeUser } from './world.ts';

const hasFile = (pattern: RegExp) => (request) =>
  request.status === 200 && request.files.some(({ name }) => pattern.test(name));

export const isBoard = hasFile(/^board\.png$/);
export const isOver = ({ attachments }) => attachments.some(({ filename }) => filename.endsWith('.kif'));

export const optionsOf = ({ components }) => components.flatMap(flatten).flatMap(({ options = [] }) => options);

export function makePlayer(discord, name: string, locale = 'en-US') {
  const who = { user: makeUser(name), locale };

  /** Does something, and gives the first message after it that `accepts` takes, as it was sent. */
  async function expecting(accepts, action) {
    const earlier = new Set(discord.requests);
    await action();
    return (await discord.waitFor((request) => !earlier.has(request) && accepts(request))).response;
  }

  return {
    who,
    expecting,
    board: (action) => expecting(isBoard, action),
    command: (name, values?, channelId?) => discord.command(name, values, { ...who, channelId }),
    click: (message, label) => discord.click(message, label, who),
    say: (text, channelId) => discord.say(text, { ...who, channelId }),
    suggestions: async (typed) =>
      (await discord.autocomplete('move', { move: typed }, 'move', who).callback()).body.data.choices,
    /** Picks from whichever menu has `value`. */
    select(message, value) {
      const menu = message.components
        .flatMap(flatten)
        .find(({ options }) => options?.some((each) => each.value === value));
      const alone = { ...message, components: [{ type: 1, components: [menu] }] };
      return discord.select(alone, /./, [value], who);
    },
  };
}

/** The message as an interaction's first response left it. */
export async function answerTo(interaction) {
  await interaction.callback();
  return structuredClone(interaction.message);
}
