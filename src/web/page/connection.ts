// The page's requests, and keeping its screen up to date through dropped connections and restarts.
import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { Answer, Failure, Language } from '../protocol.ts';

/** The server answers a wait for the next change in 20 seconds. */
const READ_MS = 30_000;
/** Longer than any of the server's own deadlines. */
const SEND_MS = 330_000;
const RETRY_MS = { first: 500, longest: 5000 };

/** The server has said no, and why. */
export class Refused extends Error {
  constructor(
    message: string,
    /** Asking again later may work. */
    readonly isPassing: boolean,
  ) {
    super(message);
  }
}

export interface Address {
  token: string;
  /** Set if the reader chose one on the page. */
  language?: Language;
}

async function request<T>(
  { token, language }: Address,
  path: string,
  { body, after, signal }: { body?: object | Blob; after?: string; signal?: AbortSignal },
): Promise<T> {
  const stop = new AbortController();
  const abort = () => stop.abort();
  const timer = setTimeout(abort, body ? SEND_MS : READ_MS);
  signal?.addEventListener('abort', abort);
  try {
    const query = new URLSearchParams({ ...(language && { language }), ...(after && { after }) });
    const response = await fetch(`api/${path}?${query}`, {
      method: body ? 'POST' : 'GET',
      // Whatever is in the address must make a legal header.
      headers: { Authorization: `Bearer ${encodeURIComponent(token).slice(0, 1000)}` },
      body: body instanceof Blob ? body : JSON.stringify(body),
      signal: stop.signal,
    });
    // A proxy's page of error is no JSON, and so counts as a lost connection.
    const answer = await response.json();
    if (response.ok) return answer;
    throw new Refused((answer as Failure).message, response.status === 429 || response.status >= 500);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** Counts the times that the page may have missed something: a phone wakes up, or finds its network again. */
function useWakings(): number {
  const [wakings, setWakings] = useState(0);
  useEffect(() => {
    const wake = () => document.hidden || setWakings((count) => count + 1);
    addEventListener('online', wake);
    document.addEventListener('visibilitychange', wake);
    return () => {
      removeEventListener('online', wake);
      document.removeEventListener('visibilitychange', wake);
    };
  }, []);
  return wakings;
}

export type Shown = Answer & {
  /** By `performance.now()`, for the clocks. */
  receivedAt: number;
};

export interface Connection {
  screen?: Shown;
  /** `lost` mends itself. A message is the server's last word on this link. */
  trouble?: 'lost' | { message: string };
  /** Posts to the API, and gives its answer. */
  send<T>(path: string, body: object | Blob): Promise<T>;
  /** Posts an action, and shows the screen that comes of it. */
  act(body: object): Promise<void>;
}

export function useConnection({ token, language }: Address): Connection {
  const [screen, setScreen] = useState<Shown>();
  const [trouble, setTrouble] = useState<Connection['trouble']>();
  const [actions, setActions] = useState(0);
  const latest = useRef({ token, madeAt: 0, isLive: true, language }).current;
  const wakings = useWakings();

  const show = useCallback(
    (answer: Answer) => {
      if (answer.kind === 'play' && answer.madeAt < latest.madeAt) return;
      Object.assign(latest, { madeAt: answer.madeAt, isLive: answer.kind === 'play' && !!answer.version });
      if (answer.kind === 'play' && answer.link) {
        latest.token = answer.link;
        history.replaceState(null, '', `#${answer.link}`);
      }
      setScreen({ ...answer, receivedAt: performance.now() });
    },
    [latest],
  );

  // A wait that was begun earlier may be on a dead connection, so each action and each waking begins another.
  useEffect(() => {
    if (!latest.isLive && latest.language === language) return;
    const stop = new AbortController();
    const { signal } = stop;
    async function follow(): Promise<void> {
      let after: string | undefined;
      for (let failures = 0; !signal.aborted; ) {
        try {
          const answer = await request<Answer>({ token: latest.token, language }, 'screen', { after, signal });
          // The server may have been restarted with its clock set back.
          if (failures > 0) latest.madeAt = 0;
          latest.language = language;
          show(answer);
          setTrouble(undefined);
          after = answer.kind === 'play' ? answer.version : undefined;
          failures = 0;
          if (!after) return;
        } catch (error) {
          if (signal.aborted) return;
          if (error instanceof Refused && !error.isPassing) return setTrouble({ message: error.message });
          setTrouble('lost');
          after = undefined;
          const wait = Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** failures++);
          await new Promise((resolve) => setTimeout(resolve, wait * (0.5 + Math.random() / 2)));
        }
      }
    }
    void follow();
    return () => stop.abort();
  }, [latest, show, language, wakings, actions]);

  const send = <T>(path: string, body: object | Blob) => request<T>({ token: latest.token, language }, path, { body });
  const act = (body: object) =>
    send<Answer>('act', body)
      .then(show)
      .finally(() => setActions((count) => count + 1));
  return { screen, trouble, send, act };
}
