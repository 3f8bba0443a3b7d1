// Who may open what. A link's token comes after the `#`, which a browser sends to no server and in no referrer.
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { memberOf } from '../club/members.ts';
import { LANGUAGES, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { PIECE_STYLES, type PieceStyle, type Reader } from '../shogi/notation.ts';
import { LINK_HOURS, LINK_MS } from '../store/collections/link-keys.ts';
import type { StoredReport } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { MAX_BASE_LENGTH } from './limits.ts';

const MAX_TOKEN_LENGTH = 512 - MAX_BASE_LENGTH - '/#'.length;
/** As long as Discord lets a name be. */
const MAX_NAME_LENGTH = 32;
/** 132 bits. */
const SIGNATURE_LENGTH = 22;
const PUBLIC_TOKEN = /^report\.([\w-]{16})\.(\w+)$/;

export type Subject =
  /** `startedAt` finds the match's report once the match itself is gone. */
  | { kind: 'match' | 'watch'; matchId: string; startedAt: string }
  | { kind: 'report'; reportId: string }
  | { kind: 'puzzle'; attemptId: string; guildId: string | null; name: string }
  | { kind: 'retry'; source: string; ply: number };

/** Whose key signs a link, and how the page is shown. A watcher's link is signed with the key of a player. */
export type Holder = Reader & { memberId: string; expiresAt?: number };

export type Grant<Kind extends Subject['kind'] = Subject['kind']> = Holder & { subject: Subject & { kind: Kind } };

const PAYLOAD = z.tuple([
  ...([z.string(), z.number(), z.enum(LANGUAGES), z.enum(['japanese', 'western']), z.enum(PIECE_STYLES)] as const),
  z.custom<Subject>(),
]);

const signatureOf = (payload: string, key: string): string =>
  createHmac('sha256', key).update(payload).digest('base64url').slice(0, SIGNATURE_LENGTH);

export const badLink = () => new Refusal('token-invalid', TEXT.web.badLink);

function parsePayload(payload: string): z.infer<typeof PAYLOAD> {
  try {
    return PAYLOAD.parse(JSON.parse(Buffer.from(payload, 'base64url').toString()));
  } catch {
    throw badLink();
  }
}

/** Makes and checks links. Each member has a key of their own, so erasing it ends all of their links. */
export class Links {
  constructor(
    private readonly store: Store,
    private readonly base: string,
  ) {}

  /** A link that is made from another keeps its expiry. */
  async tokenFor(holder: Holder, subject: Subject): Promise<string> {
    const { memberId, expiresAt = Date.now() + LINK_MS, language, notation, pieces } = holder;
    const { linkKeys } = this.store;
    // Only a request from Discord makes a key, so a page that is open during /forget cannot bring one back.
    const key = holder.expiresAt
      ? await linkKeys.get(memberId)
      : await linkKeys.update(memberId, (known = randomBytes(32).toString('base64url')) => known);
    if (!key) throw badLink();
    const short =
      'name' in subject ? { ...subject, name: [...subject.name].slice(0, MAX_NAME_LENGTH).join('') } : subject;
    const fields = [memberId, expiresAt, language, notation, pieces, short];
    const payload = Buffer.from(JSON.stringify(fields)).toString('base64url');
    return `${payload}.${signatureOf(payload, key)}`;
  }

  async urlFor(holder: Holder, subject: Subject): Promise<string> {
    return `${this.base}/#${await this.tokenFor(holder, subject)}`;
  }

  /** A report's lasting address, which its unguessable id protects. Undefined if it has no public page. */
  async publicUrlFor(reportId: string, stored: StoredReport, pieces: PieceStyle): Promise<string | undefined> {
    return (await this.#isPublic(stored)) ? `${this.base}/#report.${reportId}.${pieces}` : undefined;
  }

  /** What a token allows. A public link has no member and no language of its own, so it gets those of `visitor`. */
  async open(token: string, visitor: Reader): Promise<Grant> {
    if (token.length > MAX_TOKEN_LENGTH) throw badLink();
    const [, reportId, style] = PUBLIC_TOKEN.exec(token) ?? [];
    if (reportId) return this.#openPublic(reportId, style, visitor);

    const [payload = ''] = token.split('.');
    const [memberId, expiresAt, language, notation, pieces, subject] = parsePayload(payload);
    // Checked first, as the key may have expired with the link.
    if (expiresAt <= Date.now()) throw new Refusal('token-expired', TEXT.web.expiredLink(LINK_HOURS));
    const key = await this.store.linkKeys.get(memberId);
    const [given, right] = [Buffer.from(token), Buffer.from(`${payload}.${signatureOf(payload, key ?? '')}`)];
    if (!key || given.length !== right.length || !timingSafeEqual(given, right)) throw badLink();
    return { memberId, expiresAt, language, notation, pieces, subject };
  }

  async #openPublic(reportId: string, style: string | undefined, visitor: Reader): Promise<Grant> {
    const pieces = PIECE_STYLES.find((each) => each === style);
    const stored = pieces && (await this.store.reports.get(reportId));
    if (!pieces || !stored || !(await this.#isPublic(stored))) throw new Refusal('not-public', TEXT.web.noPublicPage);
    return { ...visitor, pieces, memberId: '', subject: { kind: 'report', reportId } };
  }

  async #isPublic({ isPublic, memberId }: StoredReport): Promise<boolean> {
    return isPublic === true && !(await memberOf(this.store, memberId)).isPrivate;
  }
}
