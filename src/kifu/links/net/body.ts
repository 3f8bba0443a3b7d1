import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { MAX_RECORD_BYTES } from '../../game.ts';
import { tooLarge } from '../../refusals.ts';
import { emptyAnswer, strangeAnswer, webPage } from '../refusals.ts';
import type { HttpResponse } from './transport.ts';

export const ACCEPT_ENCODING = 'gzip, br';

const DECOMPRESSORS = new Map<string, (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>>([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

async function collect({ headers, body }: HttpResponse): Promise<Buffer> {
  if (Number(headers['content-length']) > MAX_RECORD_BYTES) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_RECORD_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function decompress(bytes: Buffer, encoding: string, host: string): Promise<Buffer> {
  const decompressor = DECOMPRESSORS.get(encoding);
  // Some servers put a charset in this header. What is not a known compression is left for the reader to judge.
  if (!decompressor || bytes.length === 0) return bytes;
  try {
    return await decompressor(bytes, { maxOutputLength: MAX_RECORD_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : strangeAnswer(host, error);
  }
}

/** The body of an answer, unless it is too large, empty or a web page. Sites mislabel records, so content decides. */
export async function readBody(response: HttpResponse, host: string): Promise<Buffer> {
  const encoding = String(response.headers['content-encoding']).toLowerCase();
  const bytes = await decompress(await collect(response), encoding, host);
  const text = bytes.toString().trimStart();
  if (text === '') throw emptyAnswer(host);
  if (/^<(?:[!?]|(?:html|head|body|meta|title|script|div|h1|p|br|center)\b)/i.test(text)) throw webPage(host);
  return bytes;
}
