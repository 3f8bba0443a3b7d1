import type { Definition } from '../../store/collection.ts';
import { COLLECTIONS, type Store } from '../../store/store.ts';

/** Well under Discord's 10 MiB for a file, since one large item can take a part over it. */
const PART_BYTES = 4 * 1024 * 1024;

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** All that is stored about a member, as JSON texts. Lists that do not fit in the first continue in the others. */
export async function* exportMember(store: Store, memberId: string): AsyncIterable<string> {
  const definitions = Object.values<Definition<unknown>>(COLLECTIONS);
  let part: Record<string, unknown> = { memberId };
  for (const definition of definitions) {
    const { member } = definition;
    if (!('exportAs' in member) || 'list' in member) continue;
    const reading = 'read' in member ? member.read(store, memberId) : store.collection(definition).get(memberId);
    part[member.exportAs] = await reading;
  }
  let bytes = sizeOf(part);
  for (const { member } of definitions) {
    if (!('list' in member)) continue;
    let items: unknown[] = [];
    for await (const item of member.list(store, memberId)) {
      if (bytes + sizeOf(item) > PART_BYTES) {
        yield JSON.stringify({ ...part, [member.exportAs]: items });
        [part, items, bytes] = [{ memberId }, [], 0];
      }
      items.push(item);
      bytes += sizeOf(item);
    }
    part[member.exportAs] = items;
  }
  yield JSON.stringify(part);
}
