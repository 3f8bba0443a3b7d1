// Whether the bot grows as it makes report after report, each of another game.
import { readFileSync } from 'node:fs';
import { Refusal } from '../../../src/shared/refusal.ts';
import { withProgress } from '../../support/command.ts';
import { MAX_BYTES } from './burst.ts';
import { isReport, type LoadClub, megabytes, newMember, verdict } from './club.ts';
import { growthOf, MAX_GROWTH_BYTES, PER_REPORTS, type Sample, WARM_UP_REPORTS } from './growth.ts';

const AT_ONCE = 10;
/** Over fewer, the allocators' own steps look like a slope. */
export const MIN_REPORTS = WARM_UP_REPORTS + 2 * PER_REPORTS;

/** The bot is measured as it is deployed. */
function allocatorSettings(): Record<string, string> {
  const dockerfile = readFileSync(new URL('../../../deploy/Dockerfile', import.meta.url), 'utf8');
  return Object.fromEntries([...dockerfile.matchAll(/^ENV (MALLOC_\w+)=(\d+)$/gm)].map((match) => match.slice(1)));
}

function judge(name: string, samples: readonly Sample[]): void {
  const shown = samples.filter(({ reports }) => reports % 100 === 0);
  console.log(`The ${name} after each 100 reports: ${shown.map(({ bytes }) => megabytes(bytes)).join(', ')}`);
  const growth = growthOf(samples);
  const found = `the ${name} gains ${(growth / 1e6).toFixed(1)} MB in ${PER_REPORTS} reports`;
  verdict(growth < MAX_GROWTH_BYTES, `${found}, and must gain under ${megabytes(MAX_GROWTH_BYTES)}`);
}

export async function memory(club: LoadClub, games: string[][]): Promise<void> {
  if (games.length < MIN_REPORTS) {
    const en = `It takes ${MIN_REPORTS} reports or more to measure growth.`;
    throw new Refusal('bad-setting', { en, ja: en });
  }
  const bot = await club.start({
    KIRYOKU_SERVER_RATE: '1000000',
    NODE_OPTIONS: `--import=${new URL('collect-garbage.mjs', import.meta.url)}`,
    ...allocatorSettings(),
  });
  const resident: Sample[] = [];
  const heap: Sample[] = [];
  let reported = 0;
  await withProgress('Reports', Math.ceil(games.length / AT_ONCE), async (step) => {
    for (let first = 0; first < games.length; first += AT_ONCE) {
      const batch = games.slice(first, first + AT_ONCE);
      const answers = await Promise.all(batch.map((game) => club.rate(newMember('asker'), game)));
      reported += answers.filter(isReport).length;
      club.forget();
      const reports = first + batch.length;
      heap.push({ reports, bytes: await bot.metric('nodejs_heap_size_used_bytes') });
      // Read second, since native memory is released some time after the collection that finds it unused.
      const bytes = await bot.metric('process_resident_memory_bytes');
      resident.push({ reports, bytes });
      step(megabytes(bytes));
    }
  });

  judge('heap in use', heap);
  judge('resident memory', resident);
  verdict(reported === games.length, `${reported} of ${games.length} reports were made`);
  verdict(bot.peakBytes() < MAX_BYTES, `the bot's peak memory is ${megabytes(bot.peakBytes())}`);
}
