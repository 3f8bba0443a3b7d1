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

const DEFAULT_PORTS = { bot: 9464, worker: 9465 };
const CHECK_MS = 4000;
const MAX_CONNECTIONS = 32;

/** By the name of a part. A check fails by throwing or by giving `false`. */
type Checks = Readonly<Record<string, () => unknown>>;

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
    private readonly role: keyof typeof DEFAULT_PORTS,
    private readonly settings: Pick<Settings, 'healthHost' | 'healthPort'>,
    private readonly log: Log,
  ) {
    this.#server.maxConnections = MAX_CONNECTIONS;
  }

  /** Gives the port. If the default port is taken, any free one is used. If the operator's choice is taken, it refuses. */
  async listen(checks: Checks): Promise<number | undefined> {
    const { healthHost: host, healthPort } = this.settings;
    this.#checks = checks;
    collectDefaultMetrics({ register: this.#registry, eventLoopMonitoringPrecision: 100 });
    for (const wanted of healthPort ? [healthPort] : [DEFAULT_PORTS[this.role], 0]) {
      try {
        await once(this.#server.listen(wanted, host), 'listening');
      } catch (cause) {
        if (!healthPort) continue;
        const { code } = cause as NodeJS.ErrnoException;
        throw new Refusal('port-unavailable', TEXT.bot.portUnavailable(healthPort, host, code), { cause });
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
    const open = new Gauge(this.#metric('searches_open', 'Searches waiting or running', ['priority']));
    const ended = new Counter(this.#metric('searches_total', 'Searches that have ended', ['priority', 'outcome']));
    const seconds = new Histogram({
      ...this.#metric('search_seconds', 'From asking for a search to its result', ['priority']),
      buckets: [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30],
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
    const labels = ['command', 'outcome'];
    const ended = new Counter(this.#metric('requests_total', "Members' requests that have ended", labels));
    const took = new Histogram({
      ...this.#metric('request_seconds', 'From a request to its whole answer', ['command']),
      buckets: [0.1, 0.3, 1, 3, 10, 30, 100, 300],
    });
    return (command, outcome, seconds) => {
      ended.inc({ command, outcome });
      if (outcome === 'ok') took.observe({ command }, seconds);
    };
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  #metric(name: string, help: string, labelNames: string[]) {
    return { name: `kiryoku_${name}`, help, labelNames, registers: [this.#registry] };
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
