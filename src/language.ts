export const LANGUAGES = ['en', 'ja'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The same thing in every language that Kiryoku speaks. */
export type Localized<T = string> = Readonly<Record<Language, T>>;

/** The language for a Discord locale (`ja`) or a POSIX one (`ja_JP.UTF-8`). */
export function languageOf(locale: string | null | undefined): Language {
  return locale?.toLowerCase().startsWith('ja') ? 'ja' : 'en';
}
