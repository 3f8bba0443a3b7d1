import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { badData, GAME_RECORD, readRecords } from '../../support/records.ts';

/** The opening moves that tell one game from another. */
const IDENTIFYING_PLIES = 40;

/** A tenth of the games are for testing. The moves decide which, so a game that is in the file twice is on one side. */
function useOf(moves: readonly string[]): 'training' | 'testing' {
  const digest = createHash('sha256').update(moves.slice(0, IDENTIFYING_PLIES).join(' ')).digest();
  return digest.readUInt32BE() % 10 === 0 ? 'testing' : 'training';
}

/** The moves of the first `count` professional games that are kept for this use. */
export function gamesFor(use: ReturnType<typeof useOf>, folder: string, count: number): string[][] {
  const path = join(folder, 'professional.jsonl');
  const games = readRecords(path, GAME_RECORD).flatMap(({ moves }) => (useOf(moves) === use ? [moves] : []));
  if (games.length >= count) return games.slice(0, count);
  throw badData(`${path} has ${games.length} games for ${use}, and ${count} are needed.`);
}
