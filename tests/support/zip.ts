import { crc32, deflateRawSync } from 'node:zlib';

const numbers = (...fields: [value: number, bytes: number][]) =>
  Buffer.concat(
    fields.map(([value, bytes]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );

/** A zip of `[name, data, changes]`. A name may be bytes; `changes` falsifies the `flags`, `size` or `crc`. */
export function zipOf(...files) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, text, changes = {}] of files) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const { flags = 0, size = data.length, crc = crc32(data) } = changes;
    const about = numbers(
      [20, 2],
      [flags, 2],
      [8, 2],
      [0, 4],
      [crc, 4],
      [packed.length, 4],
      [size, 4],
      [name.length, 2],
      [0, 2],
    );
    const body = Buffer.concat([numbers([0x04034b50, 4]), about, name, packed]);
    directory.push(numbers([0x02014b50, 4], [20, 2]), about, numbers([0, 6], [0, 4], [offset, 4]), name);
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers(
    [0x06054b50, 4],
    [0, 4],
    [files.length, 2],
    [files.length, 2],
    [listing.length, 4],
    [offset, 4],
    [0, 2],
  );
  return Buffer.concat([...bodies, listing, end]);
}
