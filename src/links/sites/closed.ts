import { readRecord } from '../../kifu/read.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { askForRecord, noMoves } from '../refusals.ts';
import { makeCsa, parameter, type Site, spacedParameter } from './site.ts';

// Sites that are recognised only to explain why nothing is downloaded from them.

const notFetched = (reason: Localized) => askForRecord('link-not-fetched', reason);

function closedSite(domains: string[], reason: Localized): Site {
  return {
    domains,
    open() {
      throw notFetched(reason);
    },
  };
}

export const dojo81 = closedSite(['81dojo.com'], TEXT.sites.dojo81);

export const club24 = closedSite(['shogidojo.net', 'shogidojo.com'], TEXT.sites.club24);

export const professionalRelay = closedSite(['live.shogi.or.jp'], TEXT.sites.professionalRelay);

export const shogidb2: Site = {
  domains: ['shogidb2.com'],
  open(url) {
    if (!/^\/board\b/.test(url.pathname)) {
      throw notFetched(TEXT.sites.shogidb2);
    }
    // Unlike a game's page, a board's link holds its moves.
    const moves = parameter(url, 'moves');
    if (moves === '') throw noMoves();
    return readRecord(makeCsa(spacedParameter(url, 'sfen'), moves.split(/(?=[+-])/)));
  },
};
