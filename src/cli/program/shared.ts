import { Option } from 'commander';
import { LANGUAGES, type Language, languageOf } from '../../language.ts';
import type { Settings } from '../../settings.ts';

let language = languageOf(process.env.LC_ALL || process.env.LC_MESSAGES || process.env.LANG);

/** Until the settings have been read, it is the system's. */
export const refusalLanguage = (): Language => language;

export const languageOption = () => new Option('--lang <language>', 'the language to answer in').choices(LANGUAGES);

export async function settingsWith({ lang, engine }: { lang?: Language; engine?: string }): Promise<Settings> {
  language = lang ?? language;
  const settings = (await import('../../settings.ts')).loadSettings();
  language = lang ?? settings.language;
  return { ...settings, language, engine: engine ?? settings.engine };
}
