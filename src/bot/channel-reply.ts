import { createHash } from 'node:crypto';
import { type Client, type Message, type MessageCreateOptions, SnowflakeUtil, userMention } from 'discord.js';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { cannotQuote, needsNewMessage } from './discord-errors.ts';
import { missingPermissions } from './permissions.ts';
import type { Draft, OnPlaceholder, Reply } from './reply.ts';

interface Addressee {
  channelId: string;
  memberId: string;
  language: Language;
  /** The message being answered. Without one, the answer mentions the member. */
  messageId?: string;
  /** Names what is answered, so that after a quick restart the same placeholder is taken up again. */
  subject?: string;
}

/** For a few minutes, Discord posts only one message with this nonce, and answers any other with that one. */
export const nonceFor = (subject: string): string => createHash('sha256').update(subject).digest('hex').slice(0, 25);

export async function postInChannel(
  client: Client,
  channelId: string,
  options: MessageCreateOptions,
): Promise<Message> {
  const channel = await client.channels.fetch(channelId);
  if (!channel?.isSendable()) throw missingPermissions();
  // With a nonce, a request that discord.js retries posts only once.
  return channel.send({ nonce: String(SnowflakeUtil.generate()), ...options, enforceNonce: true });
}

/** An answer as an ordinary message. Unlike an interaction's it has no time limit, but it needs permissions. */
export class ChannelReply implements Reply {
  #posted?: Message;

  constructor(
    private readonly client: Client,
    private readonly to: Addressee,
    private readonly onPlaceholder?: OnPlaceholder,
  ) {}

  async acknowledge(): Promise<void> {
    const { channelId, language, subject } = this.to;
    const nonce = nonceFor(subject ?? String(SnowflakeUtil.generate()));
    this.onPlaceholder?.({ channelId, nonce });
    await this.#post({ content: TEXT.bot.oneMoment[language], nonce });
    this.onPlaceholder?.({ channelId, messageId: this.#posted?.id });
  }

  get hasPosted(): boolean {
    return this.#posted !== undefined;
  }

  async showProgress(content: string): Promise<void> {
    await this.#posted?.edit({ content });
  }

  async show(draft: Draft): Promise<void> {
    if (!this.#posted) return this.#post(draft);
    try {
      await this.#posted.edit({ content: '', ...draft });
    } catch (error) {
      if (!needsNewMessage(error)) throw error;
      await this.#post(draft);
    }
  }

  showError(content: string): Promise<void> {
    return this.show({ content });
  }

  async #post(draft: Draft & { nonce?: string }): Promise<void> {
    const { channelId, memberId, messageId } = this.to;
    const send = (options: MessageCreateOptions) => postInChannel(this.client, channelId, { ...draft, ...options });
    const sendWithMention = () =>
      send({ content: `${userMention(memberId)} ${draft.content ?? ''}`, allowedMentions: { users: [memberId] } });
    const sendQuoting = (messageReference: string) =>
      send({ reply: { messageReference, failIfNotExists: false } }).catch((error) => {
        if (!cannotQuote(error)) throw error;
        return sendWithMention();
      });
    this.#posted = await (messageId ? sendQuoting(messageId) : sendWithMention());
  }
}
