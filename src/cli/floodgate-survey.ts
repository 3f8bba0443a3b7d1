import { judgeGame } from '../analysis/floodgate/rates.ts';
import { type JudgeTable, Tally } from '../analysis/floodgate/tally.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { shorten } from '../report/text.ts';
import { InputReader } from './input.ts';
import { findRecords } from './record-files.ts';
import { warn } from './terminal.ts';

const PROGRESS_EVERY = 500;
/** Standard error names them all. */
const FAILURES_KEPT = 100;
const PATH_SHOWN = 400;

export interface Survey {
  files: { judged: number; withoutEvaluations: number; unreadable: number; ignored: number };
  failures: { path: string; refusal: Refusal }[];
  tables: JudgeTable[];
}

/** Reads one record at a time. A bad one is named and passed over, and fails the exit code only if it was asked for by name. */
export async function survey(
  paths: readonly string[],
  options: { bands?: boolean },
  language: Language,
  signal?: AbortSignal,
): Promise<Survey> {
  const tally = new Tally(options);
  const reader = new InputReader(language);
  const files = { judged: 0, withoutEvaluations: 0, unreadable: 0, ignored: 0 };
  const failures: Survey['failures'] = [];
  let seen = 0;
  try {
    for await (const found of findRecords(paths)) {
      signal?.throwIfAborted();
      if (found.kind === 'other') {
        files.ignored++;
        continue;
      }
      try {
        if (found.kind === 'failure') throw found.refusal;
        const sides = judgeGame(await reader.read(found.path, signal));
        tally.add(sides);
        files[sides.length > 0 ? 'judged' : 'withoutEvaluations']++;
      } catch (refusal) {
        if (!(refusal instanceof Refusal)) throw refusal;
        warn(`${shorten(found.path, PATH_SHOWN)}: ${refusal.text[language]}`);
        if (++files.unreadable <= FAILURES_KEPT) failures.push({ path: found.path, refusal });
        if (found.isNamed) process.exitCode = 1;
      }
      if (++seen % PROGRESS_EVERY === 0) warn(TEXT.floodgate.progress(seen)[language]);
    }
  } finally {
    reader.close();
  }
  return { files, failures, tables: tally.tables() };
}
