import { createHash } from 'node:crypto';
import {
  type BaseMessageOptions,
  type Client,
  type Message,
  type MessageCreateOptions,
  MessageFlags,
  type RepliableInteraction,
  SnowflakeUtil,
  userMention,
} from 'discord.js';
import { type Language, languageOf, TEXT } from '../locales/index.ts';
import { yieldToEventLoop } from '../shared/time.ts';
import { cannotQuote, isAlreadyAcknowledged, needsNewMessage } from './discord-errors.ts';
import { isShutOut, missingPermissions } from './permissions.ts';

export type Draft = Pick<BaseMessageOptions, 'content' | 'embeds' | 'files' | 'components' | 'allowedMentions'>;

/** Where a placeholder is: the message that is shown until the answer is ready. */
export interface Placeholder {
  channelId: string;
  messageId?: string;
  /** An interaction's, good for 15 minutes. */
  token?: string;
  nonce?: string;
}

/** Called before a placeholder is posted, and again when its id is known. */
export type OnPlaceholder = (placeholder: Placeholder) => void;

/** The one message that answers a request, wherever the request came from. Texts are already escaped. */
export interface Reply {
  /** The id of the answer, once it has been shown after an acknowledgement or in a channel. */
  readonly messageId?: string;
  /** Shows everyone that an answer is on its way. It comes before any slow work. */
  acknowledge(): Promise<void>;
  /** Replaces the text of the acknowledgement. It never posts a new message. */
  showProgress(text: string): Promise<void>;
  show(draft: Draft): Promise<void>;
  /** Tells the member alone, where Discord allows. */
  showError(text: string): Promise<void>;
}

interface Recipient {
  channelId: string;
  memberId: string;
  language: Language;
  /** The message being answered. Without one, the answer mentions the member. */
  messageId?: string;
  /** Names what is answered, so that after a quick restart the same placeholder is reused. */
  subject?: string;
}

/** For a few minutes, Discord posts only one message with this nonce, and answers any other with that one. */
export const nonceFor = (subject: string): string => createHash('sha256').update(subject).digest('hex').slice(0, 25);

export async function postInChannel(client: Client, channelId: string, options: MessageCreateOptions) {
  const channel = await client.channels.fetch(channelId);
  if (!channel?.isSendable()) throw missingPermissions();
  // With a nonce, a request that discord.js retries posts only once.
  return channel.send({ nonce: String(SnowflakeUtil.generate()), ...options, enforceNonce: true });
}

/** Where to post what a member is owed: the channel, or their direct messages if the bot is shut out of it. */
export async function channelFor(client: Client, { channelId, memberId }: Pick<Recipient, 'channelId' | 'memberId'>) {
  return (await isShutOut(client, channelId)) ? (await client.users.createDM(memberId)).id : channelId;
}

/** An answer as an ordinary message. Unlike an interaction's it has no time limit, but it needs permissions. */
export class ChannelReply implements Reply {
  #posted?: Message;

  constructor(
    private readonly client: Client,
    private readonly to: Recipient,
    private readonly onPlaceholder?: OnPlaceholder,
  ) {}

  async acknowledge(): Promise<void> {
    const { channelId, language, subject } = this.to;
    const nonce = nonceFor(subject ?? String(SnowflakeUtil.generate()));
    this.onPlaceholder?.({ channelId, nonce });
    await this.#post({ content: TEXT.bot.oneMoment[language], nonce });
    this.onPlaceholder?.({ channelId, messageId: this.#posted?.id });
  }

  get messageId(): string | undefined {
    return this.#posted?.id;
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

/** An answer through an interaction's token. A public one goes to the channel once the token's 15 minutes are up. */
export class InteractionReply implements Reply {
  messageId?: string;
  /** A public placeholder is showing. */
  #isPending = false;
  #hasProgress = false;

  constructor(
    private readonly interaction: RepliableInteraction,
    private readonly notice: string,
    private readonly onPlaceholder?: OnPlaceholder,
  ) {}

  async acknowledge(): Promise<void> {
    const { interaction } = this;
    this.#notePlaceholder();
    await interaction.deferReply().catch((error) => {
      if (!isAlreadyAcknowledged(error)) throw error;
      interaction.deferred = true;
    });
    this.#isPending = true;
    // Slow work follows. Several requests' work in a row would hold up the acknowledgements of others.
    await yieldToEventLoop();
  }

  async showProgress(content: string): Promise<void> {
    const { id } = await this.interaction.editReply({ content });
    if (!this.#hasProgress) this.#notePlaceholder(id);
    this.#hasProgress = true;
  }

  async show(draft: Draft): Promise<void> {
    await this.#orInChannel(draft, async () => {
      if (this.#isAcknowledged) this.messageId = (await this.interaction.editReply({ content: '', ...draft })).id;
      else await this.interaction.reply(draft);
    });
    this.#isPending = false;
  }

  async showError(content: string): Promise<void> {
    const { interaction } = this;
    const privately = { content, flags: MessageFlags.Ephemeral } as const;
    if (!this.#isAcknowledged) return void (await interaction.reply(privately));
    if (interaction.ephemeral || (this.#isPending && !interaction.inGuild())) return this.show({ content });
    if (!this.#isPending) return void (await interaction.followUp(privately));

    // A public placeholder cannot be made private, and a follow-up would replace it. So it is edited first.
    await this.#orInChannel({ content }, async () => {
      await interaction.editReply({ content: this.notice }).catch((error) => {
        // If only the placeholder has gone, the follow-up still works.
        if (!needsNewMessage(error)) throw error;
      });
      await interaction.followUp(privately);
    });
    // The member has been told; at worst the notice stays.
    await interaction.deleteReply().catch(() => {});
  }

  #notePlaceholder(messageId?: string): void {
    const { channelId, token } = this.interaction;
    if (channelId) this.onPlaceholder?.({ channelId, token, messageId });
  }

  get #isAcknowledged(): boolean {
    return this.interaction.deferred || this.interaction.replied;
  }

  async #orInChannel(draft: Draft, send: () => Promise<unknown>): Promise<void> {
    try {
      await send();
    } catch (error) {
      const { client, channelId, user, locale } = this.interaction;
      if (!this.#isPending || !channelId || !needsNewMessage(error)) throw error;
      const to = { channelId, memberId: user.id, language: languageOf(locale) };
      const inChannel = new ChannelReply(client, { ...to, channelId: await channelFor(client, to) });
      await inChannel.show(draft);
      this.messageId = inChannel.messageId;
    }
  }
}
