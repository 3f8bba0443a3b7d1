import { type APIMessage, type Client, DiscordAPIError, type RouteLike, Routes } from 'discord.js';
import type Keyv from 'keyv';
import { type Language, TEXT } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import { Collection } from '../store/collection.ts';
import { needsNewMessage } from './discord-errors.ts';
import type { Placeholder } from './reply.ts';

const SHARDS = Array.from({ length: 16 }, (_, shard) => String(shard));
/** After an outage this long, nobody is still looking at the message. */
const LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

type Noted = Placeholder & { language: Language };

const shardOf = (requestId: string): string => String(Number(requestId.slice(-9)) % SHARDS.length);

async function replace({ rest, application }: Client<true>, noted: Noted): Promise<void> {
  const { token, channelId, messageId, nonce, language } = noted;
  const body = { content: TEXT.bot.cutOff[language] };

  async function replaceAt(route: RouteLike, auth = true): Promise<void> {
    const { attachments, embeds, components = [] } = (await rest.get(route, { auth })) as APIMessage;
    // The answer may have landed just before the kill.
    if (attachments.length + embeds.length + components.length === 0) await rest.patch(route, { body, auth });
  }

  if (token) {
    try {
      return await replaceAt(Routes.webhookMessage(application.id, token), false);
    } catch (error) {
      if (!messageId || !needsNewMessage(error)) throw error;
    }
  }
  if (messageId) return replaceAt(Routes.channelMessage(channelId, messageId));
  // The kill came while it was being posted. Discord answers a nonce that it knows with the earlier message.
  const again = { ...body, nonce, enforce_nonce: true };
  const { id } = (await rest.post(Routes.channelMessages(channelId), { body: again })) as APIMessage;
  await replaceAt(Routes.channelMessage(channelId, id));
}

/** Keeps a note of each message that promises an answer, so that the next start can own up to those cut off. */
export class Placeholders {
  /** In shards, by the id of the request. It names no member. */
  readonly #stored: Collection<Record<string, Noted>>;
  readonly #open = new Set<string>();
  readonly #writes = new Set<Promise<unknown>>();
  #cutOff: [requestId: string, noted: Noted][] = [];

  constructor(
    keyv: Keyv,
    private readonly log: Log,
  ) {
    this.#stored = new Collection(keyv, { name: 'placeholders', upgrades: [], lifetimeMs: LIFETIME_MS });
  }

  /** Comes before any new request. */
  async load(): Promise<void> {
    const shards = await Promise.all(SHARDS.map((shard) => this.#stored.get(shard)));
    this.#cutOff = shards.flatMap((shard) => Object.entries(shard ?? {}));
  }

  /** An answer waits for no store, so a failure here is only logged. */
  note(requestId: string, noted: Noted): void {
    this.#open.add(requestId);
    this.#write(requestId, noted);
  }

  /** The request has had its answer. */
  settle(requestId: string): void {
    if (this.#open.delete(requestId)) this.#write(requestId);
  }

  /** Replaces each placeholder that the last run left. It never throws. */
  async mend(client: Client<true>): Promise<void> {
    for (const [requestId, noted] of this.#cutOff.splice(0)) {
      try {
        await replace(client, noted);
      } catch (error) {
        this.log.warn({ error }, 'could not say that an answer was cut off');
        // Only Discord's own refusal is final. Anything else is tried at the next start.
        if (!(error instanceof DiscordAPIError)) continue;
      }
      this.#write(requestId);
    }
  }

  async flush(): Promise<void> {
    await Promise.all(this.#writes);
  }

  #write(requestId: string, noted?: Noted): void {
    const change = ({ [requestId]: _, ...others }: Record<string, Noted> = {}) => {
      if (noted) return { ...others, [requestId]: noted };
      return Object.keys(others).length > 0 ? others : undefined;
    };
    const write = this.#stored
      .update(shardOf(requestId), change)
      .catch((error) => this.log.warn({ error }, 'a placeholder could not be noted'))
      .finally(() => this.#writes.delete(write));
    this.#writes.add(write);
  }
}
