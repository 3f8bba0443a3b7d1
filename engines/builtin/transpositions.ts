// What earlier searches found out about positions.
import { SHORT_MOVE } from './move';
import { isDecisive } from './scores';

/** The true score is at least, or at most, the stored one. An exact score is both. */
export const LOWER = 1;
export const UPPER = 2;

@unmanaged
export class Entry {
  key: u64;
  move: u16;
  score: i16;
  evaluation: i16;
  depth: i8;
  /** The bounds in the low two bits, and above them the number of the search that wrote this. */
  flags: u8;

  /** Decisive scores are stored as from this position, and used as from the root. */
  scoreAt(height: i32): i32 {
    const score = i32(this.score);
    return isDecisive(score) ? score - (score > 0 ? height : -height) : score;
  }

  /** Whether the stored score shows on which side of `value` the true one lies. */
  decides(score: i32, value: i32): bool {
    return (this.flags & (score >= value ? LOWER : UPPER)) !== 0;
  }
}

const ENTRY_BYTES = 16;
const MIN_ENTRIES = 1 << 10;
const TABLE = (__heap_base + 63) & ~63;

let entries = 0;
let generation = 0;

export function clearTable(): void {
  entries = 0;
}

/**
 * Only as much memory is used as the search can fill. A small table stays in the processor's cache and is quick to
 * clear, which matters when a report runs hundreds of short searches. Growing it empties it.
 */
export function prepareTable(expectedNodes: f64, maxMegabytes: i32): void {
  const most = (maxMegabytes << 20) / ENTRY_BYTES;
  let wanted = MIN_ENTRIES;
  while (wanted < expectedNodes && 2 * wanted <= most) wanted *= 2;
  generation = (generation + 4) & 255;
  if (wanted <= entries && entries <= most) return;
  const pages = i32((TABLE + wanted * ENTRY_BYTES) >> 16) + 1;
  if (pages > memory.size()) memory.grow(pages - memory.size());
  memory.fill(TABLE, 0, wanted * ENTRY_BYTES);
  entries = wanted;
  generation = 0;
}

/** The one slot for this key. It holds the position if its key is the same. */
export function slotFor(key: u64): Entry {
  return changetype<Entry>(TABLE + (i32(key >> 32) & (entries - 1)) * ENTRY_BYTES);
}

export function remember(key: u64, move: i32, score: i32, evaluation: i32, depth: i32, bounds: i32, height: i32): void {
  const entry = slotFor(key);
  const same = entry.key === key;
  if (same && move) entry.move = u16(move & SHORT_MOVE);
  const isRecent = (entry.flags & ~3) === generation;
  if (isRecent && bounds !== (LOWER | UPPER) && entry.depth > depth + 3) return;
  if (!same) entry.move = u16(move & SHORT_MOVE);
  entry.key = key;
  entry.score = i16(isDecisive(score) ? score + (score > 0 ? height : -height) : score);
  entry.evaluation = i16(evaluation);
  entry.depth = i8(depth);
  entry.flags = u8(generation | bounds);
}
