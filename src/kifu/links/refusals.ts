import type { Localized } from '../../language.ts';
import { Refusal } from '../../refusal.ts';

// These name a site and never quote a link, which may hold a signature or a player's secret.

const SEND_THE_RECORD: Localized = {
  en: 'Paste the record or send it as a file (KIF, KI2 or CSA) instead.',
  ja: '代わりに棋譜を貼り付けるか、棋譜ファイル（KIF・KI2・CSA）を送ってください。',
};

/** A link that gives no game, with the way round it. */
export function askForRecord(code: string, reason: Localized, cause?: unknown): Refusal {
  const text = { en: `${reason.en} ${SEND_THE_RECORD.en}`, ja: reason.ja + SEND_THE_RECORD.ja };
  return new Refusal(code, text, { cause });
}

export const notALink = () =>
  askForRecord('link-invalid', {
    en: 'That is not a web link: a link begins with https:// or http://.',
    ja: 'リンクとして読み取れません。リンクは https:// か http:// で始まります。',
  });

export const linkTooLong = (limit: number) =>
  askForRecord('link-too-long', {
    en: `That link is longer than ${limit.toLocaleString('en')} characters.`,
    ja: `リンクが長すぎます（上限は${limit.toLocaleString('en')}文字です）。`,
  });

export const damagedLink = () =>
  askForRecord('link-damaged', {
    en: 'The game in that link is damaged. The link may have been cut short.',
    ja: 'リンクに含まれる棋譜が壊れています。リンクが途中で切れているかもしれません。',
  });

export const notAGame = (site: string) =>
  new Refusal('link-not-a-game', {
    en: `That page of ${site} is not a game. Open one game and send its link.`,
    ja: `${site} の対局ページではありません。対局を1局開いて、そのリンクを送ってください。`,
  });

export const noMoves = () =>
  askForRecord('link-no-moves', {
    en: 'That link holds no moves, at most a position.',
    ja: 'このリンクには指し手が含まれていません。局面だけでは解析できません。',
  });

export const inProgress = () =>
  new Refusal('game-in-progress', {
    en: 'That game is still in progress, and analysing it could help a player. Send it again once it has ended.',
    ja: 'この対局はまだ終わっていません。助言になるおそれがあるため、終局後にもう一度送ってください。',
  });

export const privateAddress = () =>
  askForRecord('link-private', {
    en: 'That link leads to a private or local address, which is never opened.',
    ja: 'プライベートアドレスやローカルアドレスへのリンクは開けません。',
  });

export const unreachable = (host: string, cause: unknown) =>
  askForRecord(
    'link-unreachable',
    { en: `The connection to ${host} failed.`, ja: `${host} との通信に失敗しました。` },
    cause,
  );

export const tooSlow = (host: string) =>
  askForRecord('link-timeout', {
    en: `${host} took too long to answer.`,
    ja: `${host} から時間内に応答がありませんでした。`,
  });

export const badRedirect = () =>
  askForRecord('link-redirect', {
    en: 'That link redirects too often, or to something that is not a web page.',
    ja: 'リンクの転送が多すぎるか、転送先が正しくありません。',
  });

export const busy = () =>
  askForRecord('link-busy', {
    en: 'Too many downloads are waiting just now.',
    ja: 'ただいまダウンロードが混み合っています。',
  });

export const paused = (host: string, seconds: number) =>
  new Refusal('link-rate-limited', {
    en: `${host} has asked for a pause. Try again in ${seconds} seconds, or paste the record or send it as a file.`,
    ja: `${host} がアクセスを制限しています。${seconds}秒後にもう一度試すか、棋譜の貼り付けかファイルで送ってください。`,
  });

export const notFound = (host: string) =>
  askForRecord('link-not-found', {
    en: `${host} has no game at that link. It may be mistyped, or the game may have been removed.`,
    ja: `${host} に棋譜が見つかりません。リンクが間違っているか、棋譜が削除された可能性があります。`,
  });

export function badStatus(host: string, status: number): Refusal {
  if (status === 404 || status === 410) return notFound(host);
  if (status === 401 || status === 403) {
    return askForRecord('link-forbidden', {
      en: `${host} refused access (HTTP ${status}). The game may be private or need a login.`,
      ja: `${host} にアクセスを拒否されました（HTTP ${status}）。非公開か、ログインが必要な棋譜かもしれません。`,
    });
  }
  return askForRecord('link-site-error', {
    en: `${host} answered with an error (HTTP ${status}).`,
    ja: `${host} でエラーが発生しました（HTTP ${status}）。`,
  });
}

export const emptyAnswer = (host: string) =>
  askForRecord('link-empty', { en: `${host} sent an empty file.`, ja: `${host} から届いたファイルが空でした。` });

export const webPage = (host: string) =>
  askForRecord('link-web-page', {
    en: `${host} sent a web page (HTML), not a game record.`,
    ja: `${host} から届いたのは棋譜ではなく、ウェブページ（HTML）でした。`,
  });

export const strangeAnswer = (host: string, cause?: unknown) =>
  askForRecord(
    'link-unreadable',
    { en: `The answer from ${host} could not be read.`, ja: `${host} からの応答を読み取れませんでした。` },
    cause,
  );
