// lishogi's API for accounts, on the stand-in for sites. It follows lishogi's source, and was never compared with the site.
import { randomGame } from './random-games.ts';
import { answer, json, startSites } from './sites.ts';

const ORIGIN = 'https://lishogi.org';

export const ndjson = (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join('');

export async function startLishogi() {
  const sites = await startSites();
  const games = [];
  const faults = [];
  let seed = 1;

  function serve(path: string, handler) {
    sites.serve(ORIGIN + path, (response, url, request) => {
      const index = faults.findIndex(({ pattern }) => pattern.test(url.href));
      if (index < 0) return handler(response, url, request);
      faults.splice(index, 1)[0].handler(response, url, request, () => handler(response, url, request));
    });
  }

  /** The newest first. `since` and `until` are exclusive, and go by a game's creation. */
  function listing({ pathname, searchParams: query }: URL) {
    const id = pathname.split('/').at(-1).toLowerCase();
    return games
      .filter(({ players }) => Object.values(players).some(({ user }) => user.id === id))
      .filter(({ createdAt }) => createdAt > (query.get('since') ?? 0) && createdAt < (query.get('until') ?? Infinity))
      .filter(({ status }) => status !== 'started' || query.get('ongoing') === 'true')
      .sort((a, b) => b.createdAt - a.createdAt)
      .slice(0, query.get('max') ?? Infinity)
      .map((game) => (query.get('moves') === 'false' ? { ...game, moves: undefined } : game));
  }

  return {
    ...sites,
    listing,
    /** Change what it gives to edit the account: `bio`, `username`, `isClosed` or `isGone`. */
    addAccount(username: string) {
      const account = { username, bio: '', isClosed: false, isGone: false };
      const id = username.toLowerCase();
      const profile = () => ({
        id,
        username: account.username,
        ...(account.isClosed ? { closed: true } : { profile: { bio: account.bio } }),
      });
      for (const name of [username, id, username.toUpperCase()]) {
        serve(`/api/user/${name}`, (...request) => (account.isGone ? answer('', 404) : json(profile()))(...request));
        serve(`/api/games/user/${name}`, (response, url, { headers }) => {
          if (account.isGone) return response.writeHead(404).end();
          response.end(headers.accept === 'application/x-ndjson' ? ndjson(listing(url)) : '手合割：平手\n');
        });
      }
      return account;
    },
    /** A game of its own moves, which has just ended unless `fields` say otherwise. */
    addGame(sente: string, gote: string, { plies = 32, ...fields } = {}) {
      const player = (name) => ({ user: { id: name.toLowerCase(), name }, rating: 1200 });
      let moves: string[];
      // A random game may end early, in mate.
      do moves = randomGame(++seed, { plies }).moves.map(({ usi }) => usi);
      while (moves.length < plies);
      const game = {
        id: `game${String(games.length).padStart(4, '0')}`,
        ...{ variant: 'standard', status: 'resign', winner: 'gote', createdAt: Date.now(), lastMoveAt: Date.now() },
        players: { sente: player(sente), gote: player(gote) },
        moves: moves.join(' '),
        ...fields,
      };
      games.push(game);
      serve(`/game/export/${game.id}`, (...request) => json(game)(...request));
      return game;
    },
    /** The next request that matches goes to `handler`, whose fourth argument gives the usual answer. */
    interceptNext: (pattern: RegExp, handler) => void faults.push({ pattern, handler }),
  };
}
