// Moves values out of a store and into one, knowing nothing of their collections.
import { type Adapter, NAMESPACE } from './adapter.ts';
import type { Entry } from './backup-format.ts';

const PREFIX = `${NAMESPACE}:`;
const WRITES_AT_ONCE = 50;

const lifeLeft = ({ expires }: Entry) => (expires ? expires - Date.now() : Infinity);

export async function* liveEntries(adapter: Adapter): AsyncIterable<Entry> {
  for await (const [key, json] of adapter.entries()) {
    const entry: Entry = { key: key.slice(PREFIX.length), ...JSON.parse(json) };
    if (lifeLeft(entry) > 0) yield entry;
  }
}

export async function isEmpty(adapter: Adapter): Promise<boolean> {
  for await (const _ of liveEntries(adapter)) return false;
  return true;
}

/** Each value expires when it would have anyway. Gives the number written. */
export async function writeEntries(adapter: Adapter, entries: AsyncIterable<Entry>): Promise<number> {
  let written = 0;
  const batch: Entry[] = [];
  const write = async (entry: Entry) => {
    const { key, ...stored } = entry;
    const life = lifeLeft(entry);
    if (life <= 0) return;
    await adapter.set(PREFIX + key, JSON.stringify(stored), life === Infinity ? undefined : life);
    written++;
  };
  const flush = () => Promise.all(batch.splice(0).map(write));
  for await (const entry of entries) {
    if (batch.push(entry) === WRITES_AT_ONCE) await flush();
  }
  await flush();
  return written;
}
