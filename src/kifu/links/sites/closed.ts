import type { Localized } from '../../../language.ts';
import { TEXT } from '../../../language.ts';
import { readRecord } from '../../read.ts';
import { askForRecord, noMoves } from '../refusals.ts';
import { makeCsa } from './move-list.ts';
import { parameter, spacedParameter } from './query.ts';
import type { Site } from './site.ts';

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
