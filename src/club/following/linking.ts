// Proving that a lishogi account is a member's, by a code in its bio.
import { randomBytes } from 'node:crypto';
import { ACCOUNT_NAME, type LishogiAccounts } from '../../links/lishogi-accounts.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { accountId, addFollow, type Follow, removeFollow } from '../../store/collections/following.ts';
import type { Store } from '../../store/store.ts';

const CODE_LIFETIME_MS = 30 * 60_000;

const PROFILE_LINK = /^<?(?:https?:\/\/)?(?:[a-z-]+\.)?lishogi\.org\/@\/([\w-]+)(?:[/?#>]\S*)?$/i;
const ADDRESS = /:\/\/|\w\.[a-z]{2,}\b/i;
const OTHER_SITE = /ウォーズ|クエスト|道場|倶楽部|\b(?:(?:shogi ?)?(?:wars|quest)|(?:81 ?)?dojo|club ?24)\b/i;
const ONLY_A_SITE = /^(?:shogi(?:wars|quest)|81dojo|club24)$/i;

/** The account that a member means by a name, an @name or the link to a profile. */
export function readAccountName(input: string): string {
  const text = input.normalize('NFKC').trim();
  const name = PROFILE_LINK.exec(text)?.[1] ?? text.replace(/^@/, '');
  if (ACCOUNT_NAME.test(name) && !ONLY_A_SITE.test(name)) return name;
  const isElsewhere = !/lishogi\.org/i.test(text) && (ADDRESS.test(text) || OTHER_SITE.test(text));
  throw isElsewhere
    ? new Refusal('follow-other-site', TEXT.following.otherSite)
    : new Refusal('follow-bad-name', TEXT.following.badName);
}

/** Asking again for the same account gives the same code, which may already be in the bio. */
export function issueCode(store: Store, memberId: string, account: string) {
  return store.followCodes.update(memberId, (known) => {
    const isSame = known && accountId(known.account) === accountId(account);
    const code = isSame ? known.code : `kiryoku-${randomBytes(5).toString('hex')}`;
    return { account, code, expiresAt: Date.now() + CODE_LIFETIME_MS };
  });
}

interface Applicant extends Pick<Follow, 'guildId' | 'name' | 'language'> {
  memberId: string;
}

/** Links the account for which the member was given `code`, if its bio has that code. */
export function checkCode(store: Store, lishogi: LishogiAccounts, { memberId, ...details }: Applicant, code: string) {
  const expired = () => new Refusal('follow-code-expired', TEXT.following.codeExpired);
  const isCurrent = async () => (await store.followCodes.get(memberId))?.code === code;
  return store.erasures.guard([memberId, details.guildId], async (keep) => {
    const issued = await store.followCodes.get(memberId);
    if (issued?.code !== code) throw expired();
    const account = await lishogi.account(issued.account).catch((error) => {
      // A link's refusal advises sending the record instead, which is no help here.
      if (!(error instanceof Refusal) || error.code === 'link-rate-limited') throw error;
      throw new Refusal('follow-unreachable', TEXT.following.unreachable, { cause: error });
    });
    if (!account) throw new Refusal('follow-no-account', TEXT.following.noAccount(issued.account));
    if (account.isClosed) throw new Refusal('follow-closed', TEXT.following.isClosed(account.name));
    if (!account.bio.toLowerCase().includes(code)) {
      throw new Refusal('follow-no-code', TEXT.following.codeMissing(account.name));
    }
    const isLinked = await keep(async () => {
      if (!(await isCurrent())) return undefined;
      const isTheirs = await addFollow(store, memberId, { ...details, account: account.name });
      if (isTheirs) await store.followCodes.delete(memberId);
      return isTheirs;
    });
    if (isLinked === undefined) throw expired();
    if (!isLinked) throw new Refusal('follow-taken', TEXT.following.taken(account.name));
  });
}

/** The games that were rated stay in the profile and the tables. */
export async function unlink(store: Store, memberId: string): Promise<void> {
  await store.followCodes.delete(memberId);
  await removeFollow(store, memberId);
}

export async function setDigest(store: Store, memberId: string, wantsDigest: boolean): Promise<void> {
  await store.follows.update(memberId, (follow) => follow && { ...follow, wantsDigest, unsent: [] });
}
