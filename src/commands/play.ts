import { ApplicationCommandOptionType } from 'discord.js';
import { type Command, choiceOption, described, named } from '../bot/command.ts';
import { parseRematch } from '../bot/match/ids.ts';
import { admit, openMatch } from '../bot/match/opening.ts';
import { CLOCKS } from '../play/clock.ts';
import { HANDICAPS } from '../play/handicaps.ts';
import { OPPONENTS } from '../play/opponents/catalogue.ts';
import { agreeTerms, SIDE_CHOICES } from '../play/terms.ts';

export const play: Command = {
  name: 'play',
  definitions: [
    {
      name: 'play',
      ...described({ en: 'Play a game of shogi against the bot', ja: 'ボットと対局します' }),
      options: [
        choiceOption(
          { en: 'side', ja: '手番' },
          { en: 'Your side (default: Black)', ja: 'あなたの手番（省略すると先手）' },
          SIDE_CHOICES,
        ),
        choiceOption(
          { en: 'opponent', ja: '相手' },
          { en: 'Who you play (default: one that keeps the game close)', ja: '対局相手（省略すると互角の相手）' },
          OPPONENTS,
        ),
        choiceOption(
          { en: 'handicap', ja: '手合割' },
          { en: 'The pieces that White plays without (default: none)', ja: '上手が落とす駒（省略すると平手）' },
          HANDICAPS,
        ),
        choiceOption(
          { en: 'clock', ja: '持ち時間' },
          { en: 'Your time (default: no clock)', ja: 'あなたの持ち時間（省略すると無制限）' },
          CLOCKS,
        ),
        {
          type: ApplicationCommandOptionType.Boolean,
          ...named({ en: 'book', ja: '定跡' }),
          ...described({
            en: 'Whether the bot follows professional openings (default: no)',
            ja: 'ボットがプロの定跡を使うかどうか（省略すると使いません）',
          }),
        },
      ],
    },
  ],

  async slash(interaction, context) {
    const { options } = interaction;
    const terms = agreeTerms({
      side: options.getString('side'),
      opponent: options.getString('opponent'),
      handicap: options.getString('handicap'),
      clock: options.getString('clock'),
      book: options.getBoolean('book'),
    });
    if (!(await admit(interaction, context))) return;
    await openMatch(interaction, { terms, pieces: context.pieces, testGame: null }, context);
  },

  async button(interaction, context) {
    const { asked, pieces } = parseRematch(interaction.customId, context.memberId);
    const terms = agreeTerms(asked);
    if (await admit(interaction, context)) await openMatch(interaction, { terms, pieces, testGame: null }, context);
  },
};
