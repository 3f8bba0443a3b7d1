import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { TEXT } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import type { Searcher } from '../usi/search.ts';
import type { Settings } from './settings.ts';

const USUAL_PORTS = { bot: 9464, worker: 9465 };
const CHECK_MS = 4000;
const MAX_CONNECTIONS = 32;

/** By the name of a part. A check fails by throwing or by giving `false`. */
export type Checks = Readonly<Record<string, () => unknown>>;

/** Only a code, since a message may name a path or an address. */
const codeOf = (error: unknown): string => (error instanceof Refusal ? error.code : 'failed');

function stateOf(check: () => unknown): Promise<string> {
  const deadline = { milliseconds: CHECK_MS, late: () => new Error('timed out'), signals: [] };
  return within(deadline, async () => ((await check()) === false ? 'failed' : 'ok')).catch(codeOf);
}

/** Serves /health and, for Prometheus, /metrics. Its owner must `close()` it. */
export class Monitor {
  readonly #registry = new Registry();
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch(() => response.writeHead(500).end());
  });
  #checks: Checks = {};

  constructor(
    private readonly role: keyof typeof USUAL_PORTS,
    private readonly settings: Pick<Settings, 'healthHost' | 'healthPort'>,
    private readonly log: Log,
  ) {
    this.#server.maxConnections = MAX_CONNECTIONS;
  }

  /** Gives the port. One that the operator chose must be had; the usual one is given up for any that is free. */
  async listen(checks: Checks): Promise<number | undefined> {
    const { healthHost: host, healthPort } = this.settings;
    this.#checks = checks;
    collectDefaultMetrics({ register: this.#registry, eventLoopMonitoringPrecision: 100 });
    for (const wanted of healthPort ? [healthPort] : [USUAL_PORTS[this.role], 0]) {
      try {
        await once(this.#server.listen(wanted, host), 'listening');
      } catch (error) {
        if (healthPort) throw cannotListen(host, healthPort, error);
        continue;
      }
      this.#server.on('error', (error) => this.log.warn({ error }, 'the health server failed'));
      const { port } = this.#server.address() as AddressInfo;
      this.log.info({ host, port }, 'serving /health and /metrics');
      return port;
    }
    this.log.warn({ host }, 'there is nowhere to serve /health and /metrics');
    return undefined;
  }

  /** The same searcher, with its searches counted and timed. */
  meter(searcher: Searcher): Searcher {
    const registers = [this.#registry];
    const labelNames = ['priority'];
    const open = new Gauge({
      name: 'kiryoku_searches_open',
      help: 'Searches waiting or running',
      labelNames,
      registers,
    });
    const ended = new Counter({
      name: 'kiryoku_searches_total',
      help: 'Searches that have ended',
      labelNames: [...labelNames, 'outcome'],
      registers,
    });
    const seconds = new Histogram({
      name: 'kiryoku_search_seconds',
      help: 'From asking for a search to its result',
      buckets: [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30],
      labelNames,
      registers,
    });
    return {
      engine: searcher.engine,
      get size() {
        return searcher.size;
      },
      async search(request, ticket) {
        const { priority, signal } = ticket;
        const stopTimer = seconds.startTimer({ priority });
        open.inc({ priority });
        try {
          const result = await searcher.search(request, ticket);
          stopTimer();
          ended.inc({ priority, outcome: 'ok' });
          return result;
        } catch (error) {
          ended.inc({ priority, outcome: signal?.aborted ? 'withdrawn' : codeOf(error) });
          throw error;
        } finally {
          open.dec({ priority });
        }
      },
    };
  }

  /** Gives the function that the bot calls as each request ends. */
  requestMeter(): (command: string, outcome: string, seconds: number) => void {
    const registers = [this.#registry];
    const ended = new Counter({
      name: 'kiryoku_requests_total',
      help: "Members' requests that have ended",
      labelNames: ['command', 'outcome'],
      registers,
    });
    const took = new Histogram({
      name: 'kiryoku_request_seconds',
      help: 'From a request to its whole answer',
      buckets: [0.1, 0.3, 1, 3, 10, 30, 100, 300],
      labelNames: ['command'],
      registers,
    });
    return (command, outcome, seconds) => {
      ended.inc({ command, outcome });
      if (outcome === 'ok') took.observe({ command }, seconds);
    };
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer({ url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path] = url.split('?');
    if (path === '/metrics') {
      const metrics = await this.#registry.metrics();
      response.writeHead(200, { 'content-type': this.#registry.contentType }).end(metrics);
    } else if (path === '/health') {
      const checks = Object.entries(this.#checks);
      const states = await Promise.all(checks.map(async ([name, check]) => [name, await stateOf(check)]));
      const ok = states.every(([, state]) => state === 'ok');
      const body = JSON.stringify({ ok, checks: Object.fromEntries(states) });
      response.writeHead(ok ? 200 : 503, { 'content-type': 'application/json' }).end(`${body}\n`);
    } else {
      response.writeHead(404, { 'content-type': 'text/plain' }).end('There are /health and /metrics.\n');
    }
  }
}

function cannotListen(host: string, port: number, cause: unknown): Refusal {
  const { code } = cause as NodeJS.ErrnoException;
  const text = TEXT.bot.portUnavailable(port, host, code);
  return new Refusal('port-unavailable', text, { cause });
}
