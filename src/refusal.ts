import type { Localized } from './language.ts';

/**
 * Something that the user or operator can mend, as opposed to a bug: it says what was wrong, where, and what to do.
 * The text is plain and may quote the user's input, so whoever shows it escapes all of it.
 */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: string,
    readonly text: Localized,
    options?: ErrorOptions,
  ) {
    super(text.en, options);
  }
}
