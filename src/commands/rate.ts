import {
  type APIModalInteractionResponseCallbackData,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ComponentType,
  TextInputStyle,
} from 'discord.js';
import { isAddressedToBot, isEmpty } from '../bot/chat.ts';
import { type Command, type Context, described, makeCustomId, named, parseCustomId } from '../bot/command.ts';
import { type Asker, nameOf } from '../bot/member-name.ts';
import { checkCanAnswer } from '../bot/permissions.ts';
import { reportOnGame } from '../bot/reporting.ts';
import { SIDES, type Side } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { type GameInput, inputsIn, loaderFor, repliedTo } from './game-input.ts';

const NAME = 'rate';
const PASTE_FIELD = 'record';
const PASTE_LENGTH = 4000;
/** Discord may trim the spaces at the end of a box that it has filled. */
const PASTE_SLACK = 10;

const SIDE_CHOICES = {
  black: { en: 'Black (sente)', ja: '先手（下手）' },
  white: { en: 'White (gote)', ja: '後手（上手）' },
};

const parseSide = (text?: string | null): Side | null => SIDES.find((side) => side === text) ?? null;

async function rateGame(asker: Asker, inputs: GameInput[], side: Side | null, context: Context): Promise<void> {
  await reportOnGame({ load: loaderFor(inputs, context.games), side, origin: 'posted', name: nameOf(asker) }, context);
}

function pasteBox(side: Side | null, language: Language): APIModalInteractionResponseCallbackData {
  const hint = {
    en: 'KIF, KI2, CSA, USI, typed moves or a link. Over 4,000 characters, send a file with /rate.',
    ja: 'KIF・KI2・CSA・USI・指し手・リンク。4,000文字を超える棋譜は /rate のファイルで送ってください。',
  };
  return {
    custom_id: makeCustomId(NAME, side ?? ''),
    title: { en: 'Rate a game', ja: '棋譜を解析' }[language],
    components: [
      {
        type: ComponentType.Label,
        label: { en: 'Paste the game', ja: '棋譜を貼り付けてください' }[language],
        description: hint[language],
        component: {
          type: ComponentType.TextInput,
          custom_id: PASTE_FIELD,
          style: TextInputStyle.Paragraph,
          max_length: PASTE_LENGTH,
        },
      },
    ],
  };
}

export const rate: Command = {
  name: NAME,
  failureNotice: {
    en: "That didn't work. To rate a game, give /rate a link, a record file (KIF, KI2, CSA…) or the moves.",
    ja: 'うまくいきませんでした。棋譜を解析するには、/rate にリンク、棋譜ファイル（KIF・KI2・CSA など）、または指し手を渡してください。',
  },
  definitions: [
    {
      name: NAME,
      ...described({
        en: 'See where a game was lost and how well each side played',
        ja: '棋譜を解析して、敗着と両対局者の指し手の質を調べます',
      }),
      options: [
        {
          type: ApplicationCommandOptionType.String,
          ...named({ en: 'url', ja: 'リンク' }),
          ...described({
            en: 'A link to the game: lishogi, Shogi Wars, Shogi Quest and others',
            ja: '対局のリンク（将棋ウォーズ、将棋クエスト、lishogi など）',
          }),
        },
        {
          type: ApplicationCommandOptionType.Attachment,
          ...named({ en: 'file', ja: 'ファイル' }),
          ...described({ en: 'A record: KIF, KI2, CSA, JKF or USI', ja: '棋譜ファイル（KIF・KI2・CSA・JKF・USI）' }),
        },
        {
          type: ApplicationCommandOptionType.String,
          ...named({ en: 'moves', ja: '指し手' }),
          ...described({ en: 'The moves, such as P-7f P-3d or ▲７六歩△３四歩', ja: '指し手（例：▲７六歩△３四歩）' }),
        },
        {
          type: ApplicationCommandOptionType.String,
          ...named({ en: 'side', ja: '手番' }),
          ...described({
            en: 'Which player was you, so that the game counts for you',
            ja: 'あなたが指した側（指定すると成績に記録されます）',
          }),
          choices: SIDES.map((side) => ({ ...named(SIDE_CHOICES[side]), value: side })),
        },
      ],
    },
    { type: ApplicationCommandType.Message, ...named({ en: 'Rate this game', ja: 'この棋譜を解析' }) },
  ],

  async slash(interaction, context) {
    const { options } = interaction;
    const side = parseSide(options.getString('side'));
    const given = [options.getString('url'), options.getAttachment('file'), options.getString('moves')];
    const inputs = given.filter((input) => input !== null);
    if (inputs.length === 0) await interaction.showModal(pasteBox(side, context.language));
    else await rateGame(interaction, inputs, side, context);
  },

  async modal(interaction, context) {
    const { customId, fields } = interaction;
    const text = fields.getTextInputValue(PASTE_FIELD);
    // Discord cuts a long paste short without a word, and the first half of a game is a valid record.
    if (Math.abs(PASTE_LENGTH - text.length) < PASTE_SLACK) {
      throw new Refusal('paste-cut', {
        en: 'The box holds 4,000 characters, and that filled it, so the end of the game was probably cut off. Send it as a file with /rate, or paste it in a direct message to me.',
        ja: '入力欄の上限（4,000文字）に達しているため、棋譜の後半が切れているようです。/rate のファイルで送るか、ボットへのDMに貼り付けてください。',
      });
    }
    await rateGame(interaction, [text], parseSide(parseCustomId(customId).parts[0]), context);
  },

  messageMenu: (interaction, context) => rateGame(interaction, inputsIn(interaction.targetMessage), null, context),

  chat: {
    accepts: isAddressedToBot,
    async run(message, context) {
      checkCanAnswer(message);
      const source = message.reference && isEmpty(message) ? await repliedTo(message) : message;
      await rateGame(message, inputsIn(source), null, context);
    },
  },
};
