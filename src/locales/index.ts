// Joins the catalogues into one tree, in which each text is given in every language.
import { type Catalogue, en } from './en.ts';
import { ja } from './ja.ts';

const CATALOGUES = { en, ja } satisfies Record<string, Catalogue>;

export type Language = keyof typeof CATALOGUES;
export const LANGUAGES = Object.keys(CATALOGUES) as Language[];

/** The same thing in every language that Kiryoku speaks. */
export type Localized<T = string> = Readonly<Record<Language, T>>;

export function localize<T>(make: (language: Language) => T): Localized<T> {
  return Object.fromEntries(LANGUAGES.map((language) => [language, make(language)])) as Localized<T>;
}

/** The language for a Discord locale (`ja`) or a POSIX one (`ja_JP.UTF-8`). English if there is no such catalogue. */
export function languageOf(locale: string | null | undefined): Language {
  const [code] = locale?.toLowerCase().split(/[^a-z]/) ?? [];
  return LANGUAGES.find((language) => language === code) ?? 'en';
}

/** A language's name. English adds its own name for itself, for a member who cannot read English. */
export function languageName(language: Language): Localized {
  const nameIn = (reader: Language) => new Intl.DisplayNames(reader, { type: 'language' }).of(language) ?? language;
  return localize((reader) =>
    reader === 'en' && language !== 'en' ? `${nameIn('en')} (${nameIn(language)})` : nameIn(reader),
  );
}

type Texts<Part> = Part extends (...args: infer Args) => infer Text
  ? (...args: { [Index in keyof Args]: Args[Index] | Localized<Args[Index]> }) => Localized<Text>
  : {
      readonly [Key in keyof Part]: Part[Key] extends string | readonly string[]
        ? Localized<Part[Key]>
        : Texts<Part[Key]>;
    };

const isLocalized = (value: unknown): value is Localized<unknown> =>
  typeof value === 'object' && value !== null && 'en' in value;

function merge(parts: Localized<unknown>): unknown {
  const { en: shape } = parts;
  if (typeof shape === 'string' || Array.isArray(shape)) return parts;
  if (typeof shape === 'function') {
    return (...args: unknown[]) =>
      localize((language) =>
        (parts[language] as typeof shape)(...args.map((arg) => (isLocalized(arg) ? arg[language] : arg))),
      );
  }
  const child = (key: string) => merge(localize((language) => (parts[language] as Record<string, unknown>)[key]));
  return Object.fromEntries(Object.keys(shape as object).map((key) => [key, child(key)]));
}

/**
 * Every text, as in `TEXT.match.yourMove[language]` or `TEXT.links.notFound(host)[language]`.
 * An argument may itself be localized, and is then given in the same language as the text around it.
 */
export const TEXT = merge(CATALOGUES) as Texts<Catalogue>;
