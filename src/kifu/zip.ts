// Unpacks a zip in memory, within limits.
import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import { type Entry, fromBufferPromise, getFileNameLowLevel, type ZipFile } from 'yauzl';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { MAX_RECORD_BYTES } from '../shogi/game.ts';
import { tooLarge } from './refusals.ts';

const MAX_ENTRIES = 1000;
const MAX_UNPACKED_BYTES = 8 * 2 ** 20;
const UNICODE_PATH_FIELD = 0x7075;

/** Folders, what a system adds by itself, and pictures and documents, which are never unpacked. */
const PASSED_OVER =
  /\/$|(?:^|\/)(?:\.[^./]|__MACOSX\/)|\.(?:png|jpe?g|gif|webp|heic|bmp|mp4|mov|pdf|docx?|xlsx?|db|ini)$/i;

const damaged = (cause?: unknown) => new Refusal('bad-zip', TEXT.record.badZip, { cause });

const zipTooLarge = () =>
  new Refusal('zip-too-large', TEXT.record.zipTooLarge(MAX_UNPACKED_BYTES / 2 ** 20, MAX_ENTRIES.toLocaleString('en')));

/** Japanese Windows writes names in Shift_JIS, and macOS in UTF-8, both without saying so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const name = extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)
    ? getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
    : iconv.decode(fileNameRaw, isUtf8(fileNameRaw) ? 'utf-8' : 'shift_jis');
  return name.replaceAll('\\', '/').normalize();
}

async function unpack(zip: ZipFile, entry: Entry): Promise<Buffer> {
  if (entry.isEncrypted()) throw new Refusal('locked-zip', TEXT.record.lockedZip);
  if (entry.uncompressedSize > MAX_RECORD_BYTES) throw tooLarge();
  // yauzl stops a file that outgrows its stated size, but checks no CRC.
  const bytes = await zip
    .openReadStreamPromise(entry)
    .then(buffer)
    .catch((cause) => Promise.reject(damaged(cause)));
  if (crc32(bytes) !== entry.crc32) throw damaged();
  return bytes;
}

/** The files that could be records, in the zip's order. Names are only shown: nothing is written to disk. */
export async function* filesIn(input: Uint8Array): AsyncGenerator<{ name: string; read(): Promise<Buffer> }> {
  if (input.length > MAX_RECORD_BYTES) throw tooLarge();
  let unpacked = 0;
  try {
    const zip = await fromBufferPromise(Buffer.from(input), { decodeStrings: false });
    if (zip.entryCount > MAX_ENTRIES) throw zipTooLarge();
    for await (const entry of zip.eachEntry()) {
      const name = nameOf(entry);
      if (PASSED_OVER.test(name)) continue;
      unpacked += entry.uncompressedSize;
      if (unpacked > MAX_UNPACKED_BYTES) throw zipTooLarge();
      yield { name, read: () => unpack(zip, entry) };
    }
  } catch (error) {
    throw error instanceof Refusal ? error : damaged(error);
  }
}
