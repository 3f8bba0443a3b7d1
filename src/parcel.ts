import type { Localized } from './language.ts';
import { Refusal } from './refusal.ts';

/** How some work ended, as plain data that can cross to another thread or machine. */
export type Parcel<T> = { value: T } | { refusal: { code: string; text: Localized } } | { bug: string };

export async function pack<T>(work: () => T | Promise<T>): Promise<Parcel<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof Refusal ? { refusal: { code: error.code, text: error.text } } : { bug: String(error) };
  }
}

/** Gives what the work gave, or throws what it threw. */
export function unpack<T>(parcel: Parcel<T>): T {
  if ('value' in parcel) return parcel.value;
  throw 'refusal' in parcel ? new Refusal(parcel.refusal.code, parcel.refusal.text) : new Error(parcel.bug);
}
