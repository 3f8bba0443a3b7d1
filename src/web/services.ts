import type { Show } from '../play/hosting/base-host.ts';
import type { ChallengeMatch } from '../play/hosting/challenge-match.ts';
import type { MatchHost } from '../play/hosting/host.ts';
import type { HostedMatch } from '../play/hosting/hosted-match.ts';
import type { Log } from '../shared/log.ts';
import type { Store } from '../store/store.ts';
import type { Searcher } from '../usi/search.ts';
import type { Links } from './links.ts';

export interface WebServices {
  store: Store;
  searcher: Searcher;
  matches: MatchHost;
  links: Links;
  log: Log;
  /** These keep a match's thread in step with what is done on its page. */
  showMatch: Show<HostedMatch>;
  showChallenge: Show<ChallengeMatch>;
}
