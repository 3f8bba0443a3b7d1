// Discord's REST API, CDN and gateway on 127.0.0.1, for an unmodified discord.js client. It follows Discord's
// documentation and has not been compared with the real service. It has one server, and of permissions checks only
// whether the bot is in a private thread.
import { EventEmitter, once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { makeActions } from './actions.ts';
import { Gateway } from './gateway.ts';
import { complaintsAbout } from './limits.ts';
import { makeRoutes } from './routes.ts';
import { ApiError, World } from './world.ts';

const WAIT_MS = 60_000;

async function readBody(incoming: IncomingMessage) {
  const bytes = Buffer.concat(await incoming.toArray());
  const type = incoming.headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) return { body: bytes.length ? JSON.parse(String(bytes)) : undefined, files: [] };
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData();
  const parts = [...form.values()].filter((part) => typeof part !== 'string');
  const files = parts.map(async (part) => ({ name: part.name, data: Buffer.from(await part.arrayBuffer()) }));
  return { body: JSON.parse(form.get('payload_json') ?? '{}'), files: await Promise.all(files) };
}

export async function startDiscord({ allowMessageContent = false, shards = 1 } = {}) {
  const server = createServer((incoming, response) => void serve(incoming, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const world = new World(`http://127.0.0.1:${server.address().port}`);
  const gateway = new Gateway(server, world, allowMessageContent, shards);
  const routes = makeRoutes(world, gateway);
  const events = new EventEmitter().setMaxListeners(0);
  const requests = [];
  const complaints: string[] = [];
  const faults = [];
  let downloadsAllowed = Promise.resolve();

  const asPredicate = (test) => (test instanceof RegExp ? ({ line }) => test.test(line) : test);

  function answer(request, authorization?: string) {
    const index = faults.findIndex(({ accepts }) => accepts(request));
    if (index < 0) return carryOut(request, authorization);
    const [{ error, hasLanded }] = faults.splice(index, 1);
    if (hasLanded) carryOut(request, authorization);
    throw error;
  }

  function carryOut(request, authorization?: string) {
    if (!/^\/(interactions|webhooks)\//.test(request.path) && authorization !== `Bot ${world.token}`) {
      throw new ApiError(401, 0, '401: Unauthorized');
    }
    if (world.hidden.has(/^\/channels\/(\d+)/.exec(request.path)?.[1]))
      throw new ApiError(403, 50001, 'Missing Access');
    const found = complaintsAbout(request);
    complaints.push(...found);
    if (found.length > 0) throw new ApiError(400, 50035, `Invalid Form Body: ${found}`);
    for (const [pattern, handle] of routes) {
      const match = pattern.exec(request.line);
      if (match) return handle(request, ...match.slice(1));
    }
    throw new Error(`no route for ${request.line}`);
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse) {
    const url = new URL(incoming.url, world.origin);
    if (url.pathname.startsWith('/cdn/')) {
      await downloadsAllowed;
      const blob = world.blobs.get(world.origin + url.pathname);
      return response.writeHead(blob ? 200 : 404).end(blob);
    }
    const { method } = incoming;
    const path = decodeURIComponent(url.pathname).replace(/^\/api\/v10/, '');
    const request = { method, path, line: `${method} ${path}`, query: Object.fromEntries(url.searchParams) };
    try {
      Object.assign(request, await readBody(incoming));
      request.response = structuredClone(answer(request, incoming.headers.authorization));
      request.status = request.response === undefined ? 204 : 200;
    } catch (error) {
      // Anything unforeseen is a 400, since discord.js would retry a 500.
      if (!(error instanceof ApiError) && incoming.complete) complaints.push(error.stack);
      Object.assign(request, {
        status: error.status ?? 400,
        retryAfter: error.retryAfter,
        response: error.body ?? { code: 0, message: 'Bad request' },
      });
    }
    requests.push(request);
    events.emit('request', request);
    const limited = request.status === 429 && { 'retry-after': request.retryAfter, 'x-ratelimit-scope': 'user' };
    const headers = { 'content-type': 'application/json', ...limited };
    if (request.status === 204) response.writeHead(204).end();
    else response.writeHead(request.status, headers).end(JSON.stringify(request.response));
  }

  /** The first request, past or future, that `test` accepts: a RegExp for "METHOD /path", or a predicate. */
  async function waitFor(test) {
    const signal = AbortSignal.timeout(WAIT_MS);
    for (;;) {
      const found = requests.find(asPredicate(test));
      if (found) return found;
      await once(events, 'request', { signal }).catch(() => {
        const recent = requests.slice(-5).map(({ status, line, body }) => `${status} ${line} ${body?.content ?? ''}`);
        throw new Error(['no request matched; last seen:', ...recent, ...complaints].join('\n'));
      });
    }
  }

  return {
    api: `${world.origin}/api`,
    cdn: `${world.origin}/cdn`,
    world,
    gateway,
    requests,
    /** Every broken limit and unknown route so far. */
    complaints,
    waitFor,
    ...makeActions(world, gateway, waitFor),
    /** Answers the next request that `test` accepts with one of Discord's errors, perhaps after carrying it out. */
    failNext(test, status: number, code = 0, { hasLanded = false, retryAfter = 0.1 } = {}) {
      const error = new ApiError(status, code, 'A failure that a test asked for', retryAfter);
      faults.push({ accepts: asPredicate(test), error, hasLanded });
    },
    /** Tells `listener` of each request once it is carried out, before the bot hears so. Gives the way to stop. */
    onRequest(listener) {
      events.on('request', listener);
      return () => void events.off('request', listener);
    },
    /** The CDN stalls until the returned function is called. */
    holdDownloads() {
      let release: () => void;
      downloadsAllowed = new Promise((resolve) => {
        release = resolve;
      });
      return release;
    },
    async close() {
      gateway.close();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
