import { join } from 'node:path';
import { TEXT } from '../language.ts';
import { PACKAGE_ROOT } from '../package.ts';
import type { Settings } from '../settings.ts';
import { rate } from './rate.ts';
import { print } from './terminal.ts';

const SAMPLE = join(PACKAGE_ROOT, 'samples', 'fourth-file-rook.kif');

/** What `npm start` does before there is a token. */
export async function showSample({ out }: { out?: string }, settings: Settings, signal: AbortSignal): Promise<void> {
  print(TEXT.terminal.sampleIntroduction[settings.language], '');
  await rate([SAMPLE], { pieces: 'kanji', out }, settings, signal);
  print('', ...TEXT.terminal.nextSteps[settings.language]);
}
