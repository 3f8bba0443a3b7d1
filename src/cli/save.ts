// Imported only when a report is saved, as the canvas library is slow to load.
import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { carriesEvaluations } from '../analysis/floodgate/rates.ts';
import type { Report } from '../analysis/game/report.ts';
import { storyOf } from '../analysis/game/story.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Side } from '../shogi/game.ts';
import type { View } from '../shogi/notation.ts';
import { drawFloodgate } from '../views/images/floodgate.ts';
import { drawMistake, drawSummary } from '../views/images/report.ts';
import { annotatedKif } from '../views/text/report.ts';
import { savedDocument } from '../web/document.ts';
import { reviewScreen } from '../web/review.ts';

/** The input's name, then a hash of what is saved: a rerun reuses its folder, and no other report overwrites it. */
function folderName(input: string, report: Report, own: Side | null, view: View): string {
  const words = parse(input.replace(/\?.*/s, '')).name.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['game'];
  const hash = createHash('sha256').update(JSON.stringify([report, own, view]));
  return `${[...words.join('-')].slice(0, 48).join('')}-${hash.digest('hex').slice(0, 8)}`;
}

/** Saves the summary, the boards, the annotated KIF and the review page in a folder under `out`, and returns its path. */
export async function saveReport(
  out: string,
  input: string,
  report: Report,
  view: View,
  own: Side | null = null,
): Promise<string> {
  const story = storyOf(report, own);
  const files = new Map([
    ['summary.png', await drawSummary(report, story, view.language)],
    ['annotated.kif', annotatedKif(report, view.language)],
    ['review.html', Buffer.from(savedDocument(await reviewScreen(report, own, view, false)))],
  ]);
  if (carriesEvaluations(report.game)) files.set('floodgate.png', await drawFloodgate(report.game, view.language));
  for (const { move } of story.boards) {
    files.set(`move-${move.ply}.png`, await drawMistake(report, move, view, true));
  }

  const folder = join(out, folderName(input, report, own, view));
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, bytes] of files) await writeFile(join(folder, name), bytes);
  } catch (cause) {
    throw new Refusal('cannot-save', TEXT.terminal.cannotSave(out, (cause as NodeJS.ErrnoException).code), { cause });
  }
  return folder;
}
