import type { BaseMessageOptions } from 'discord.js';

export type Draft = Pick<BaseMessageOptions, 'content' | 'embeds' | 'files' | 'components'>;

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
