// The bot with its web board on, and the requests that a page makes of it.
import { freePort } from '../../tools/support/free-port.ts';
import { openClub } from './bot.ts';
import { flatten } from './discord/limits.ts';
import { answerTo, isBoard, makePlayer } from './discord/player.ts';

export const HOSTILE = '</script><img src=x onerror=alert(1)>';

export const linkIn = (message, label: RegExp): string | undefined =>
  message.components.flatMap(flatten).find((each) => each.url && label.test(each.label))?.url;

/** Each gives the status, with the fields of the answer. */
export function apiOf(link: string, language?: string) {
  const [base, token] = link.split('#');
  async function request(path: string, body?, after = '') {
    const response = await fetch(
      `${base}api/${path}?${new URLSearchParams({ after, ...(language && { language }) })}`,
      {
        method: body ? 'POST' : 'GET',
        headers: { Authorization: `Bearer ${token}` },
        body: body && JSON.stringify(body),
      },
    );
    return { status: response.status, ...(await response.json()) };
  }
  const screen = (after?: string) => request('screen', undefined, after);
  return {
    request,
    screen,
    act: async (id: string, usi?: string) => request('act', { id, usi, revision: (await screen()).revision ?? 1 }),
    whatIf: (ply: number, ...moves: string[]) => request('what-if', { ply, moves }),
    /** Follows the changes until `accepts` takes one. */
    async until(accepts) {
      let now = await screen();
      while (!accepts(now)) {
        if (!now.version) throw new Error(`the screen will not change: ${JSON.stringify(now)}`);
        now = await screen(now.version);
      }
      return now;
    },
  };
}

export async function openWebClub(extraSettings = {}) {
  const club = await openClub();
  const { discord } = club;
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const settings = { KIRYOKU_PUBLIC_URL: origin, KIRYOKU_WEB_PORT: `${port}`, ...extraSettings };
  const web = {
    ...club,
    origin,
    bot: await club.startBot(settings),
    async startAgain() {
      web.bot = await club.startBot(settings);
    },
    member: (name: string, locale?: string) => makePlayer(discord, name, locale),
    /** What the board's button gives whoever presses it. */
    async linksFor(member, board) {
      const { response } = await member.click(board, /Tap to move|タップ/).edit();
      return { message: response, play: linkIn(response, /my board|自分の盤/), watch: linkIn(response, /Watch|観戦/) };
    },
    /** The first board of a match against the bot. Another match's late edit is not taken for it. */
    play: (member, terms = {}) =>
      member.expecting(
        (request) => isBoard(request) && request.method === 'POST' && request.body.content.includes(member.who.user.id),
        () => member.command('play', { opponent: 'full', ...terms }),
      ),
    async challenge(black, white, terms = {}) {
      const offer = await answerTo(black.command('challenge', { member: white.who.user, side: 'black', ...terms }));
      const isFirst = (request) => isBoard(request) && request.body.content.includes(white.who.user.id);
      return white.expecting(isFirst, () => white.click(offer, /Accept/));
    },
    /** The boards that stand in a thread now. */
    boardsIn: (channelId: string) =>
      [...discord.world.messages.values()].filter(
        (message) =>
          message.channel_id === channelId && message.attachments.some(({ filename }) => filename === 'board.png'),
      ),
  };
  return web;
}
