import type { Localized } from '../locales/index.ts';

/**
 * Something that the user or operator can fix, as opposed to a bug: it says what was wrong, where, and what to do.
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

/** How some work ended, as plain data that can cross to another thread or machine. */
export type SerializedResult<T> = { value: T } | { refusal: { code: string; text: Localized } } | { bug: string };

export async function serializeResult<T>(work: () => T | Promise<T>): Promise<SerializedResult<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof Refusal ? { refusal: { code: error.code, text: error.text } } : { bug: String(error) };
  }
}

/** Returns the value, or throws the error again. */
export function deserializeResult<T>(serialized: SerializedResult<T>): T {
  if ('value' in serialized) return serialized.value;
  throw 'refusal' in serialized
    ? new Refusal(serialized.refusal.code, serialized.refusal.text)
    : new Error(serialized.bug);
}
