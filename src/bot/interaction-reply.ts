import { MessageFlags, type RepliableInteraction } from 'discord.js';
import { languageOf } from '../language.ts';
import { ChannelReply } from './channel-reply.ts';
import { isAlreadyAcknowledged, needsNewMessage } from './discord-errors.ts';
import type { Draft, OnPlaceholder, Reply } from './reply.ts';

/** An answer through an interaction's token. A public one goes to the channel once the token's 15 minutes are up. */
export class InteractionReply implements Reply {
  /** A public message of ours says that the answer is coming. */
  #isPending = false;
  #hasProgress = false;

  constructor(
    private readonly interaction: RepliableInteraction,
    private readonly notice: string,
    private readonly onPlaceholder?: OnPlaceholder,
  ) {}

  async acknowledge(): Promise<void> {
    const { interaction } = this;
    this.#tell();
    await interaction.deferReply().catch((error) => {
      if (!isAlreadyAcknowledged(error)) throw error;
      interaction.deferred = true;
    });
    this.#isPending = true;
  }

  async showProgress(content: string): Promise<void> {
    const { id } = await this.interaction.editReply({ content });
    if (!this.#hasProgress) this.#tell(id);
    this.#hasProgress = true;
  }

  async show(draft: Draft): Promise<void> {
    await this.#orInChannel(draft, () =>
      this.#isAcknowledged ? this.interaction.editReply({ content: '', ...draft }) : this.interaction.reply(draft),
    );
    this.#isPending = false;
  }

  async showError(content: string): Promise<void> {
    const { interaction } = this;
    const privately = { content, flags: MessageFlags.Ephemeral } as const;
    if (!this.#isAcknowledged) return void (await interaction.reply(privately));
    if (interaction.ephemeral || (this.#isPending && !interaction.inGuild())) return this.show({ content });
    if (!this.#isPending) return void (await interaction.followUp(privately));

    // A public placeholder cannot be made private, and an early follow-up would become it. So it is filled first.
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

  #tell(messageId?: string): void {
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
      await new ChannelReply(client, { channelId, memberId: user.id, language: languageOf(locale) }).show(draft);
    }
  }
}
