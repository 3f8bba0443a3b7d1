import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { surveyJson } from './floodgate-json.ts';
import { surveyLines } from './floodgate-lines.ts';
import { survey } from './floodgate-survey.ts';
import { print, printJson } from './terminal.ts';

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
  if (judged > 0) throw new Refusal('no-ratings', TEXT.floodgate.noRatings);
  if (withoutEvaluations > 0 || unreadable === 0) throw new Refusal('no-evaluations', TEXT.floodgate.noEvaluations);
  process.exitCode = 1;
}
