// Imported only when a report is saved, as the canvas library is slow to load.
import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { carriesEvaluations } from '../analysis/floodgate/rates.ts';
import { type Report, worstMoves } from '../analysis/game/report.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { View } from '../shogi/notation.ts';
import { drawFloodgate } from '../views/images/floodgate.ts';
import { drawMistake, drawSummary } from '../views/images/report.ts';
import { annotatedKif, MISTAKES_SHOWN } from '../views/text/report.ts';

/** The input's name, then a hash of what is saved: a rerun reuses its folder, and no other report overwrites it. */
function folderName(input: string, report: Report, view: View): string {
  const words = parse(input.replace(/\?.*/s, '')).name.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['game'];
  const hash = createHash('sha256').update(JSON.stringify([report, view]));
  return `${[...words.join('-')].slice(0, 48).join('')}-${hash.digest('hex').slice(0, 8)}`;
}

/** Saves the summary, the worst moves and the annotated KIF in a folder under `out`, and returns its path. */
export async function saveReport(out: string, input: string, report: Report, view: View): Promise<string> {
  const files = new Map([
    ['summary.png', await drawSummary(report, view.language)],
    ['annotated.kif', annotatedKif(report, view.language)],
  ]);
  if (carriesEvaluations(report.game)) files.set('floodgate.png', await drawFloodgate(report.game, view.language));
  for (const move of worstMoves(report).slice(0, MISTAKES_SHOWN)) {
    files.set(`move-${move.ply}.png`, await drawMistake(report, move, view));
  }

  const folder = join(out, folderName(input, report, view));
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, bytes] of files) await writeFile(join(folder, name), bytes);
  } catch (cause) {
    throw new Refusal('cannot-save', TEXT.terminal.cannotSave(out, (cause as NodeJS.ErrnoException).code), { cause });
  }
  return folder;
}
