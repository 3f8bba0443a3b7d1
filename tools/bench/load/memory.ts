// Whether the bot grows as it makes report after report, each of another game.
import { median } from 'simple-statistics';
import { withProgress } from '../../support/command.ts';
import { MAX_BYTES } from './burst.ts';
import { isReport, type LoadClub, megabytes, newMember, verdict } from './club.ts';

const AT_ONCE = 10;
const PARTS = 5;
/** The collector's timing moves the figure by about this much. */
const SLACK = 1.05;

export async function memory(club: LoadClub, games: string[][]): Promise<void> {
  const bot = await club.start({ KIRYOKU_SERVER_RATE: '1000000' });
  const samples: { resident: number; heap: number }[] = [];
  let reported = 0;
  await withProgress('Reports', Math.ceil(games.length / AT_ONCE), async (step) => {
    for (let first = 0; first < games.length; first += AT_ONCE) {
      const batch = games.slice(first, first + AT_ONCE);
      const answers = await Promise.all(batch.map((game) => club.rate(newMember('asker'), game)));
      reported += answers.filter(isReport).length;
      club.forget();
      const resident = await bot.metric('process_resident_memory_bytes');
      samples.push({ resident, heap: await bot.metric('nodejs_heap_size_used_bytes') });
      step(megabytes(resident));
    }
  });

  const size = Math.ceil(samples.length / PARTS);
  const parts = Array.from({ length: PARTS }, (_, part) => samples.slice(part * size, (part + 1) * size));
  const resident = parts.map((part) => median(part.map((sample) => sample.resident)));
  const heap = parts.map((part) => Math.min(...part.map((sample) => sample.heap)));
  console.log(`In each fifth, the median resident memory: ${resident.map(megabytes).join(', ')}`);
  console.log(`and the least heap in use: ${heap.map(megabytes).join(', ')}`);
  verdict(reported === games.length, `${reported} of ${games.length} reports were made`);
  verdict(bot.peakBytes() < MAX_BYTES, `the bot's peak memory is ${megabytes(bot.peakBytes())}`);
  // The caches fill at first.
  const [, , middle = 0, , last = Infinity] = resident;
  verdict(last <= SLACK * middle, 'the last fifth is within 5% of the third');
}
