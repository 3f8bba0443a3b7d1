import { type APIMessage, type Client, DiscordAPIError, type RouteLike, Routes } from 'discord.js';
import { type Language, TEXT } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import type { StoredPlaceholder } from '../store/collections/placeholders.ts';
import type { Store } from '../store/store.ts';
import { needsNewMessage } from './discord-errors.ts';
import type { Placeholder } from './reply.ts';

const SHARDS = Array.from({ length: 16 }, (_, shard) => String(shard));

const shardOf = (requestId: string): string => String(Number(requestId.slice(-9)) % SHARDS.length);

async function replace({ rest, application }: Client<true>, placeholder: StoredPlaceholder): Promise<void> {
  const { token, channelId, messageId, nonce, language } = placeholder;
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
  // The bot was killed while posting it. Given the same nonce, Discord returns the earlier message if there is one.
  const again = { ...body, nonce, enforce_nonce: true };
  const { id } = (await rest.post(Routes.channelMessages(channelId), { body: again })) as APIMessage;
  await replaceAt(Routes.channelMessage(channelId, id));
}

/** Records each "please wait" message, so that after a kill the next start can say that its request was interrupted. */
export class Placeholders {
  readonly #open = new Set<string>();
  readonly #writes = new Set<Promise<unknown>>();
  #interrupted: [requestId: string, placeholder: StoredPlaceholder][] = [];

  constructor(
    private readonly stored: Store['placeholders'],
    private readonly log: Log,
  ) {}

  /** Call it before accepting requests. */
  async load(): Promise<void> {
    const shards = await Promise.all(SHARDS.map((shard) => this.stored.get(shard)));
    this.#interrupted = shards.flatMap((shard) => Object.entries(shard ?? {}));
  }

  /** The answer must not wait for the store, so a failed write is only logged. */
  note(requestId: string, placeholder: Placeholder & { language: Language }): void {
    this.#open.add(requestId);
    this.#write(requestId, placeholder);
  }

  /** The request has had its answer. */
  settle(requestId: string): void {
    if (this.#open.delete(requestId)) this.#write(requestId);
  }

  /** Replaces each placeholder that the last run left. It never throws. */
  async replaceInterrupted(client: Client<true>): Promise<void> {
    for (const [requestId, placeholder] of this.#interrupted.splice(0)) {
      try {
        await replace(client, placeholder);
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

  #write(requestId: string, placeholder?: StoredPlaceholder): void {
    const change = ({ [requestId]: _, ...others }: Record<string, StoredPlaceholder> = {}) => {
      if (placeholder) return { ...others, [requestId]: placeholder };
      return Object.keys(others).length > 0 ? others : undefined;
    };
    const write = this.stored
      .update(shardOf(requestId), change)
      .catch((error) => this.log.warn({ error }, 'a placeholder could not be noted'))
      .finally(() => this.#writes.delete(write));
    this.#writes.add(write);
  }
}
