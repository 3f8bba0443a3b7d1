// The button under a match's board that leads to the web board. Whoever presses it is answered in private.
import { MessageFlags } from 'discord.js';
import { type Command, linksOf, parseCustomId } from '../bot/command.ts';
import { buttonRow } from '../bot/components.ts';
import { PAGE } from '../bot/match/controls.ts';
import { TEXT } from '../locales/index.ts';
import { memberIdsIn } from '../play/hosting/challenge-match.ts';
import { LINK_HOURS } from '../store/collections/link-keys.ts';
import { matchGone } from '../web/match.ts';

export const page: Command = {
  name: PAGE,
  definitions: [],

  async button(click, context) {
    const { matches, memberId, language, reply } = context;
    const [owner = '', matchId = ''] = parseCustomId(click.customId).parts;
    const links = linksOf(context);
    await click.deferReply({ flags: MessageFlags.Ephemeral });
    const challenge = matches.challenges.get(matchId);
    const match = challenge ?? matches.find(owner, matchId);
    const players = challenge ? memberIdsIn(challenge) : [owner];
    const isPlayer = players.includes(memberId);
    const player = isPlayer ? memberId : players[0];
    if (!match || !player) throw matchGone();

    const holder = { ...context, memberId: player, pieces: matches.find(memberId, matchId)?.pieces ?? context.pieces };
    const button = async (kind: 'match' | 'watch') => ({
      label: TEXT.web.buttons[kind][language],
      url: await links.urlFor(holder, { kind, matchId, startedAt: match.startedAt }),
    });
    await reply.show({
      content: TEXT.web[isPlayer ? 'yourLink' : 'watchLink'](LINK_HOURS)[language],
      components: [buttonRow([...(isPlayer ? [await button('match')] : []), await button('watch')])],
    });
  },
};
