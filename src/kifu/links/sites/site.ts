import type { z } from 'zod';
import { localize, TEXT } from '../../../language.ts';
import { Refusal } from '../../../refusal.ts';
import { withoutInvisibles } from '../../characters.ts';
import type { Game } from '../../game.ts';
import { MAX_HEADER_LENGTH } from '../../headers.ts';
import { readRecord } from '../../read.ts';
import { otherVariant } from '../../refusals.ts';
import { refuseVariantNamed } from '../../variants.ts';
import type { Downloader } from '../net/downloader.ts';
import { askForRecord, strangeAnswer } from '../refusals.ts';

/** A game that has to be downloaded. */
export interface Download {
  /** The same for every link to the same game. */
  key: string;
  /** The game, or another link to try. */
  load(web: Downloader): Promise<Game | URL>;
}

/** What a link stands for: the game that it holds, a download, or another link. */
export type Source = Game | Download | URL;

export interface Site {
  /** Each covers its subdomains. */
  domains: string[];
  /** Makes no request. Throws a Refusal if the link can give no game, and gives null for an ordinary file. */
  open(url: URL): Source | null;
}

export const RECORD_EXTENSION = /\.(?:kifu?|ki2u?|csa|jkf|json|usi|sfen|usen|txt)\b/i;

/** A name that came beside a record, as one short line such as a record would hold. */
export const plainName = (text: string): string =>
  [...withoutInvisibles(text).replace(/\s+/g, ' ').trim()].slice(0, MAX_HEADER_LENGTH).join('');

/** Refuses another game by its usual name, or failing that by the site's. */
export function refuseVariant(name: string): never {
  refuseVariantNamed(name);
  throw otherVariant(localize(() => name));
}

export function parseAnswer<T>(body: Buffer, schema: z.ZodType<T>, host: string): T {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch (error) {
    throw strangeAnswer(host, error);
  }
}

/** Reads a record that a site made. The member never saw it, so a refusal says whose it is and what else to try. */
export function readSiteRecord(record: Uint8Array | string, host: string): Game {
  try {
    return readRecord(record);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = TEXT.links.badRecord(host, error.text);
    throw askForRecord(error.code, reason, error);
  }
}
