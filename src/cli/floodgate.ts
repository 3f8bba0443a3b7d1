import type { Language, Localized } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { surveyJson } from './floodgate-json.ts';
import { surveyLines } from './floodgate-lines.ts';
import { survey } from './floodgate-survey.ts';
import { print, printJson } from './terminal.ts';

const NO_EVALUATIONS: Localized = {
  en: "No record has an engine's own evaluations. Give Floodgate's .csa files, or games saved with the players' search comments. `kiryoku rate` analyses other games.",
  ja: 'エンジン自身の評価値が付いた棋譜がありません。Floodgate の .csa ファイルか、対局中の思考をコメントに残した棋譜を指定してください。その他の棋譜は kiryoku rate で解析できます。',
};

const NO_RATINGS: Localized = {
  en: 'No record gives a rating, so there are no bands. Leave out --bands.',
  ja: 'レーティングの記載された棋譜がないため、レート帯に分けられません。--bands を外してください。',
};

export interface FloodgateOptions {
  json?: boolean;
  bands?: boolean;
}

/** `kiryoku floodgate`: a table of rates for each judge in the records. */
export async function floodgate(
  paths: string[],
  options: FloodgateOptions,
  { language }: { language: Language },
  signal: AbortSignal,
): Promise<void> {
  const result = await survey(paths, options, language, signal);
  if (options.json) printJson(surveyJson(result, language));
  else for (const line of surveyLines(result, options, language)) print(line);
  const { judged, withoutEvaluations, unreadable } = result.files;
  if (result.tables.length > 0) return;
  if (judged > 0) throw new Refusal('no-ratings', NO_RATINGS);
  if (withoutEvaluations > 0 || unreadable === 0) throw new Refusal('no-evaluations', NO_EVALUATIONS);
  process.exitCode = 1;
}
