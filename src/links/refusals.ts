import { type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';

// These name a site and never quote a link, which may hold a signature or a player's secret.

/** A link that gives no game, with the way round it. */
export function askForRecord(code: string, reason: Localized, cause?: unknown): Refusal {
  const text = TEXT.links.withAdvice(reason);
  return new Refusal(code, text, { cause });
}

export const notALink = () => askForRecord('link-invalid', TEXT.links.invalid);

export const linkTooLong = (limit: number) =>
  askForRecord('link-too-long', TEXT.links.tooLong(limit.toLocaleString('en')));

export const damagedLink = () => askForRecord('link-damaged', TEXT.links.damaged);

export const notAGame = (site: string) => new Refusal('link-not-a-game', TEXT.links.notAGame(site));

export const noMoves = () => askForRecord('link-no-moves', TEXT.links.noMoves);

export const inProgress = () => new Refusal('game-in-progress', TEXT.links.inProgress);

export const privateAddress = () => askForRecord('link-private', TEXT.links.privateAddress);

export const unreachable = (host: string, cause: unknown) =>
  askForRecord('link-unreachable', TEXT.links.unreachable(host), cause);

export const tooSlow = (host: string) => askForRecord('link-timeout', TEXT.links.tooSlow(host));

export const badRedirect = () => askForRecord('link-redirect', TEXT.links.badRedirect);

export const busy = () => askForRecord('link-busy', TEXT.links.busy);

export const paused = (host: string, seconds: number) =>
  new Refusal('link-rate-limited', TEXT.links.paused(host, seconds));

export const notFound = (host: string) => askForRecord('link-not-found', TEXT.links.notFound(host));

export function badStatus(host: string, status: number): Refusal {
  if (status === 404 || status === 410) return notFound(host);
  if (status === 401 || status === 403) {
    return askForRecord('link-forbidden', TEXT.links.forbidden(host, status));
  }
  return askForRecord('link-site-error', TEXT.links.siteError(host, status));
}

export const emptyAnswer = (host: string) => askForRecord('link-empty', TEXT.links.empty(host));

export const webPage = (host: string) => askForRecord('link-web-page', TEXT.links.webPage(host));

export const strangeAnswer = (host: string, cause?: unknown) =>
  askForRecord('link-unreadable', TEXT.links.unreadable(host), cause);
