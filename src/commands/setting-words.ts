import { bold } from 'discord.js';
import type { Language, Localized } from '../language.ts';

export const LANGUAGE_CHOICES = {
  en: { name: { en: 'English', ja: '英語' } },
  ja: { name: { en: 'Japanese (日本語)', ja: '日本語' } },
};

export const LANGUAGE_OPTION: Localized = { en: 'language', ja: '言語' };

/** A heading, and a line for each setting with its value, which is already escaped. */
export function settingLines(
  heading: Localized,
  rows: [name: Localized, value: Localized][],
  language: Language,
): string[] {
  const colon = { en: ': ', ja: '：' }[language];
  return [bold(heading[language]), ...rows.map(([name, value]) => `- ${name[language]}${colon}${value[language]}`)];
}
