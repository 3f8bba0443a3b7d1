import type { BaseMessageOptions } from 'discord.js';

export type Draft = Pick<BaseMessageOptions, 'content' | 'embeds' | 'files' | 'components'>;

/** As much as is known of where the message is that promises an answer. */
export interface Placeholder {
  channelId: string;
  messageId?: string;
  /** An interaction's, good for 15 minutes. */
  token?: string;
  nonce?: string;
}

/** Told before a placeholder is posted, and again when its id is known. */
export type OnPlaceholder = (placeholder: Placeholder) => void;

/** The one message that answers a request, wherever the request came from. Texts are already escaped. */
export interface Reply {
  /** Shows everyone that an answer is on its way. It comes before any slow work. */
  acknowledge(): Promise<void>;
  /** Replaces the text of the acknowledgement. It never posts a new message. */
  showProgress(text: string): Promise<void>;
  show(draft: Draft): Promise<void>;
  /** Tells the member alone, where Discord allows. */
  showError(text: string): Promise<void>;
}
