import type { Localized } from '../../../language.ts';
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

export const dojo81 = closedSite(['81dojo.com'], {
  en: '81Dojo shows its games only after a login and does not allow outside tools, but it lets you download the KIF.',
  ja: '81Dojo の棋譜はログインが必要で、外部ツールからの取得も認められていません。KIF はサイトから保存できます。',
});

export const club24 = closedSite(['shogidojo.net', 'shogidojo.com'], {
  en: 'Shogi Club 24 announced its closure for the end of 2025, so only games that were saved can be read.',
  ja: '将棋倶楽部24は2025年末でのサービス終了を発表しているため、読み込めるのは保存済みの棋譜だけです。',
});

export const professionalRelay = closedSite(['live.shogi.or.jp'], {
  en: 'Games on live.shogi.or.jp are not downloaded: each tournament restricts the use of its moves and diagrams. Check that its guidelines allow your use.',
  ja: 'live.shogi.or.jp の棋譜は、棋戦ごとに指し手や図面の利用が制限されているため取得しません。棋譜利用ガイドラインで認められる範囲かご確認ください。',
});

export const shogidb2: Site = {
  domains: ['shogidb2.com'],
  open(url) {
    if (!/^\/board\b/.test(url.pathname)) {
      throw notFetched({
        en: 'shogidb2 gives its records only to a browser, where you can export the game.',
        ja: '将棋DB2（shogidb2）の棋譜はブラウザからしか取得できません。対局ページで棋譜を書き出せます。',
      });
    }
    // Unlike a game's page, a board's link holds its moves.
    const moves = parameter(url, 'moves');
    if (moves === '') throw noMoves();
    return readRecord(makeCsa(spacedParameter(url, 'sfen'), moves.split(/(?=[+-])/)));
  },
};
