// The built bot as a child process, connected to a stand-in for Discord.
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { execaNode } from 'execa';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { startDiscord } from './discord/stand-in.ts';

export const SCRIPTED_ENGINE = join(PACKAGE_ROOT, 'tests/support/scripted-engine.json');
/** The built-in engine with very few nodes. */
export const TINY_ENGINE = join(PACKAGE_ROOT, 'tests/support/tiny-engine.json');

/** Black offers a bishop, and for some moves neither side sees the captures. */
export const CARELESS_GAME = '7g7f 3c3d 8h5e 1c1d 1g1f 9c9d 9g9f 2b5e';
/** Too short for a mistake, so its report is one cheap picture. */
export const QUIET_GAME = '2g2f 8c8d';

/** A quiet game in KIF, which Black wins. */
export const kifBetween = (black: string, white: string) =>
  `先手：${black}\n後手：${white}\n手数----指手---------消費時間--\n1 ２六歩(27)\n2 ８四歩(83)\n3 ２五歩(26)\n4 投了\n`;

export const isReport = ({ files, status }) => status === 200 && files.some(({ name }) => name === 'summary.png');

/** All the words of a message, or of a request's body. */
export const wordsOf = ({ content, embeds = [] }) =>
  [content, ...embeds.flatMap(({ title, description, footer }) => [title, description, footer?.text])].join('\n');

/** A stand-in and a data folder, which outlive any one run of the bot. */
export async function openClub({ nodeOptions = [], timeout = 600_000, ...options } = {}) {
  const discord = await startDiscord(options);
  const folder = mkdtempSync(join(tmpdir(), 'kiryoku-bot-'));
  const children = [];

  function spawn(command: string, settings = {}) {
    const env = {
      DISCORD_TOKEN: discord.world.token,
      DISCORD_API_URL: discord.api,
      DISCORD_CDN_URL: discord.cdn,
      KIRYOKU_DATA_DIR: folder,
      KIRYOKU_ENGINE: SCRIPTED_ENGINE,
      KIRYOKU_ENGINES: '1',
      KIRYOKU_LOG_LEVEL: 'debug',
      ...settings,
    };
    const how = { cwd: folder, env, extendEnv: false, reject: false, ipc: false, nodeOptions, timeout };
    const child = execaNode(join(PACKAGE_ROOT, 'dist/cli/main.js'), [command], how);
    children.push(child);
    return child;
  }

  /** Resolves once the process has printed a line that matches. */
  async function start(command: string, ready: RegExp, settings) {
    const child = spawn(command, settings);
    let port: number;
    createInterface(child.stderr).on('line', (line) => {
      port ??= /"port":(\d+)/.exec(line)?.[1];
    });
    const line = await new Promise((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => ready.test(line) && resolve(line));
      child.then(({ stderr }) => reject(new Error(`the ${command} did not start:\n${stderr}`)));
    });
    const stop = (signal = 'SIGTERM') => {
      child.kill(signal);
      return child;
    };
    return { line, ended: child, stop, get: (path: string) => fetch(`http://127.0.0.1:${port}${path}`) };
  }

  return {
    discord,
    folder,
    /** Resolves with how the bot ended. */
    runBot: (settings?) => spawn('bot', settings),
    /** Resolves once the bot has printed its invite link. */
    async startBot(settings = {}) {
      const { line, ...bot } = await start('bot', /^https:\/\//, settings);
      return { ...bot, invite: line };
    },
    startWorker: (settings) => start('worker', /is ready/, settings),
    /** Writes a profile for the scripted engine with these options, and gives its path. */
    scriptedEngine(name: string, options) {
      const path = join(folder, `${name}.json`);
      const profile = JSON.parse(readFileSync(SCRIPTED_ENGINE, 'utf8').replace('{profile}', dirname(SCRIPTED_ENGINE)));
      writeFileSync(path, JSON.stringify({ ...profile, options, searchSeconds: 600 }));
      return path;
    },
    /** Also fails the test if the bot ever broke one of Discord's limits. */
    async close() {
      for (const child of children) child.kill();
      await Promise.all(children);
      await discord.close();
      rmSync(folder, { recursive: true });
      deepStrictEqual(discord.complaints, []);
    },
  };
}
