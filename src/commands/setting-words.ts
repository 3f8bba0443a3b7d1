import { bold } from 'discord.js';
import type { Language, Localized } from '../language.ts';
import { LANGUAGES, languageName, TEXT } from '../language.ts';

export const LANGUAGE_CHOICES = Object.fromEntries(
  LANGUAGES.map((language) => [language, { name: languageName(language) }]),
) as Record<Language, { name: Localized }>;

/** A heading, and a line for each setting with its value, which is already escaped. */
export function settingLines(
  heading: Localized,
  rows: [name: Localized, value: Localized | string][],
  language: Language,
): string[] {
  const colon = TEXT.punctuation.colon[language];
  return [
    bold(heading[language]),
    ...rows.map(([name, value]) => `- ${name[language]}${colon}${typeof value === 'string' ? value : value[language]}`),
  ];
}
