import { TEXT } from '../../../language.ts';
import { Refusal } from '../../../refusal.ts';
import { readRecord } from '../../read.ts';
import { DISCORD_CDN } from '../net/downloader.ts';
import type { Download, Site } from './site.ts';

function explainExpiry(error: unknown): never {
  if (!(error instanceof Refusal) || !['link-not-found', 'link-forbidden'].includes(error.code)) throw error;
  throw new Refusal('attachment-expired', TEXT.links.attachmentExpired);
}

/** A redirect is handed back, not followed, so that a short link gets the rules of the site that it stands for. */
export function plainFile(url: URL): Download {
  return {
    key: url.origin + url.pathname + url.search,
    async load(web) {
      const request = web.request(url);
      const answer = await (web.isAttachment(url) ? request.catch(explainExpiry) : request);
      return answer instanceof URL ? answer : readRecord(answer);
    },
  };
}

export const github: Site = {
  domains: ['github.com'],
  open({ hostname, pathname }) {
    if (hostname.startsWith('gist.')) {
      const [, gist, file = ''] = /^(\/[\w-]+\/[\da-f]+)(?:\/raw(\/.*)?|\/)?$/.exec(pathname) ?? [];
      return gist ? new URL(`https://gist.githubusercontent.com${gist}/raw${file}`) : null;
    }
    const [, repository, file] = /^(\/[^/]+\/[^/]+)\/(?:blob|raw)(\/.+)/.exec(pathname) ?? [];
    return file ? new URL(`https://raw.githubusercontent.com${repository}${file}`) : null;
  },
};

/** Discord's media proxy serves only pictures and video. The same signed path works on its CDN. */
export const discordMedia: Site = {
  domains: ['media.discordapp.net'],
  open: ({ pathname, search }) => new URL(DISCORD_CDN.origin + pathname + search),
};
