// The built bot against the tests' stand-in for Discord, and members who time what they ask of it.
import { readFileSync } from 'node:fs';
import { within } from '../../../src/shared/time.ts';

// The tests' helpers carry no types, so they are loaded out of the compiler's sight.
const support = (name: string) => import(new URL(`../../../tests/support/${name}.ts`, import.meta.url).href);
const [{ openClub, TINY_ENGINE }, { makeUser }] = await Promise.all([support('bot'), support('discord/world')]);

export const TINY: string = TINY_ENGINE;
const ANSWER_MS = 15 * 60 * 1000;
const DEFERRED = 5;

export interface Member {
  user: { id: string };
  channelId?: string;
}

interface Request {
  path: string;
  method: string;
  status: number;
  files: { name: string }[];
  body?: { type?: number; content?: string; data?: { content?: string; choices?: { value: string }[] } };
  response?: { channel_id: string };
}

export interface Answer {
  acknowledgedMs: number;
  answeredMs: number;
  text: string;
  files: string[];
  choices: string[];
}

export const newMember = (name: string): Member => ({ user: makeUser(name) });

/** A first response that is no deferral, a picture, a link to a thread, an offer, or a follow-up, which is an error. */
function isAnswer({ path, method, status, body, files }: Request): boolean {
  if (path.endsWith('/callback')) return body?.type !== DEFERRED || status >= 400;
  return method === 'POST' || files.length > 0 || /<#\d+>| challenges /.test(body?.content ?? '');
}

export interface BotOptions {
  engine: string;
  /** A folder for a V8 profile of the bot. */
  profile?: string;
}

/** Its owner must `close()` it. */
export async function openLoadClub({ engine, profile }: BotOptions) {
  const nodeOptions = profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [];
  const club = await openClub({ nodeOptions, timeout: 0 });
  const { discord } = club;
  const { interactions, blobs, messages } = discord.world;
  const listeners = new Map<string, (request: Request) => void>();
  discord.onRequest((request: Request) => listeners.get(request.path.split('/')[3] ?? '')?.(request));

  function timed(send: () => void): Promise<Answer> {
    send();
    const [token, state] = [...interactions].at(-1);
    const deadline = { milliseconds: ANSWER_MS, late: () => new Error('A request was never answered'), signals: [] };
    const answered = new Promise<Request>((resolve) => listeners.set(token, (each) => isAnswer(each) && resolve(each)));
    return within(deadline, () => answered).then(({ body, files }) => {
      listeners.delete(token);
      return {
        acknowledgedMs: (state.acknowledgedAt ?? Infinity) - state.sentAt,
        answeredMs: Date.now() - state.sentAt,
        text: body?.content ?? body?.data?.content ?? '',
        files: files.map(({ name }) => name),
        choices: body?.data?.choices?.map(({ value }) => value) ?? [],
      };
    });
  }

  return {
    folder: club.folder as string,
    place: { guildId: discord.world.guildId as string, channelId: discord.world.channel.id as string },
    command: (member: Member, name: string, values = {}) => timed(() => discord.command(name, values, member)),
    complete: (member: Member, move: string) => timed(() => discord.autocomplete('move', { move }, 'move', member)),
    rate: (member: Member, moves: readonly string[]) =>
      timed(() =>
        discord.command('rate', { file: { name: 'game.usi', data: moves.join(' ') }, side: 'black' }, member),
      ),
    onRequest: (listener: (request: Request) => void): (() => void) => discord.onRequest(listener),
    /** Between requests: the stand-in would otherwise keep every picture. */
    forget() {
      for (const map of [interactions, blobs, messages]) map.clear();
      discord.requests.length = 0;
    },
    /** Call it before `start`. The bot's downloads then go to this server, and nowhere else. */
    async sendDownloadsTo(server: { origin: string }) {
      nodeOptions.push(...(await support('sites')).preloadFor(server));
    },
    async start(settings = {}) {
      const usual = { KIRYOKU_ENGINE: engine, KIRYOKU_ENGINES: '', KIRYOKU_LOG_LEVEL: 'info' };
      const bot = await club.startBot({ ...usual, ...settings });
      return {
        async metric(name: string): Promise<number> {
          const text: string = await (await bot.get('/metrics')).text();
          return Number(new RegExp(`^${name} (.+)`, 'm').exec(text)?.[1]);
        },
        /** The most that has been resident at once. Only Linux tells. */
        peakBytes: () =>
          1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${bot.ended.pid}/status`, 'utf8'))?.[1]),
        stop: async () => void (await bot.stop()),
      };
    },
    close: (): Promise<void> => club.close(),
  };
}

export type LoadClub = Awaited<ReturnType<typeof openLoadClub>>;

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

export const isReport = ({ files }: Answer): boolean => files.includes('summary.png');

/** Prints whether a target was met, and makes the run fail if it was not. */
export function verdict(isMet: boolean, target: string): void {
  console.log(`${isMet ? 'ok    ' : 'MISSED'} ${target}`);
  if (!isMet) process.exitCode = 1;
}
