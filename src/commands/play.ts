import { ApplicationCommandOptionType } from 'discord.js';
import { type Command, choiceOption, described, named, option } from '../bot/command.ts';
import { parseRematch } from '../bot/match/controls.ts';
import { acceptRequest, startMatch } from '../bot/match/start.ts';
import { rankOfMember } from '../club/members.ts';
import { TEXT } from '../locales/index.ts';
import { agreeTerms, CLOCKS, SIDE_CHOICES } from '../play/match/terms.ts';
import { opponentFor, rankedId, suggestOpponents } from '../play/opponents/index.ts';
import { HANDICAPS } from '../shogi/handicaps.ts';

export const play: Command = {
  name: 'play',
  definitions: [
    {
      name: 'play',
      ...described(TEXT.play.description),
      options: [
        choiceOption(TEXT.play.options.side, TEXT.play.options.sideHelp, SIDE_CHOICES),
        {
          ...option(ApplicationCommandOptionType.String, TEXT.play.options.opponent, TEXT.play.options.opponentHelp),
          autocomplete: true,
        },
        choiceOption(TEXT.play.options.handicap, TEXT.play.options.handicapHelp, HANDICAPS),
        choiceOption(TEXT.play.options.clock, TEXT.play.options.clockHelp, CLOCKS),
        {
          type: ApplicationCommandOptionType.Boolean,
          ...named(TEXT.play.options.book),
          ...described(TEXT.play.options.bookHelp),
        },
      ],
    },
  ],

  async autocomplete({ user, options }, context) {
    const rank = await rankOfMember(user.id, context);
    return suggestOpponents(options.getFocused(), rank).map((id) => {
      const { name } = opponentFor(id);
      const isOwn = rank !== undefined && id === rankedId(rank);
      return { name: (isOwn ? TEXT.play.nearestToYou(name) : name)[context.language], value: id };
    });
  },

  async slash(interaction, context) {
    const { options } = interaction;
    const terms = agreeTerms({
      side: options.getString('side'),
      opponent: options.getString('opponent'),
      handicap: options.getString('handicap'),
      clock: options.getString('clock'),
      book: options.getBoolean('book'),
    });
    if (!(await acceptRequest(interaction, context))) return;
    await startMatch(interaction, { terms, pieces: context.pieces, testGame: null }, context);
  },

  async button(interaction, context) {
    const { asked, pieces } = parseRematch(interaction.customId, context.memberId);
    const terms = agreeTerms(asked);
    if (await acceptRequest(interaction, context))
      await startMatch(interaction, { terms, pieces, testGame: null }, context);
  },
};
