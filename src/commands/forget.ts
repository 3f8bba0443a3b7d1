import { ButtonStyle, MessageFlags } from 'discord.js';
import { type Command, described, makeCustomId, parseCustomId } from '../bot/command.ts';
import { buttonRow } from '../bot/components.ts';
import { forgetMember } from '../club/erasure.ts';
import { dataOf } from '../club/hand-over.ts';

const NAME = 'forget';

const QUESTION = {
  en: `**Delete all that Kiryoku keeps about you?**
That is your settings, your profile, your reports, your rating test, any match under way, and your leaderboard entries in every server. It cannot be undone, so you can take a copy first.
Messages that are already in channels stay there. To leave only the leaderboards, use /settings me.`,
  ja: `**Kiryoku に保存されているあなたのデータを、すべて削除しますか？**
設定、プロフィール、レポート、棋力テスト、進行中の対局、全サーバーのランキングの記録が対象です。元に戻せないため、先にデータを受け取ることもできます。
チャンネルに投稿済みのメッセージは残ります。ランキングだけやめるには /settings me をお使いください。`,
};

const ANSWERS = {
  copy: { en: 'This is what is stored about you.', ja: '保存されているあなたのデータです。' },
  delete: {
    en: 'Everything about you has been deleted. If you use me again, you start afresh.',
    ja: 'あなたのデータをすべて削除しました。次に使うときは、初めての状態から始まります。',
  },
  keep: { en: 'Nothing was deleted.', ja: '何も削除していません。' },
};

export const forget: Command = {
  name: NAME,
  definitions: [
    {
      name: NAME,
      ...described({
        en: 'Get a copy of your data, or delete all of it',
        ja: '自分のデータを受け取る、またはすべて削除します',
      }),
    },
  ],

  async slash(interaction, { language }) {
    const buttons = buttonRow([
      {
        label: { en: 'Send me a copy', ja: 'データを受け取る' }[language],
        id: makeCustomId(NAME, 'copy'),
        style: ButtonStyle.Primary,
      },
      {
        label: { en: 'Delete everything', ja: 'すべて削除する' }[language],
        id: makeCustomId(NAME, 'delete'),
        style: ButtonStyle.Danger,
      },
      { label: { en: 'Cancel', ja: 'やめる' }[language], id: makeCustomId(NAME, 'keep') },
    ]);
    await interaction.reply({ content: QUESTION[language], components: [buttons], flags: MessageFlags.Ephemeral });
  },

  async button(interaction, context) {
    const { store, memberId, language, reply } = context;
    const [action] = parseCustomId(interaction.customId).parts;
    await interaction.deferUpdate();
    if (action === 'copy') {
      let part = 0;
      for await (const json of dataOf(store, memberId)) {
        const files = [{ name: `kiryoku-data-${++part}.json`, attachment: Buffer.from(json) }];
        await interaction.followUp({ content: ANSWERS.copy[language], files, flags: MessageFlags.Ephemeral });
      }
      return;
    }
    if (action === 'delete') await forgetMember(context, memberId);
    await reply.show({ content: ANSWERS[action === 'delete' ? 'delete' : 'keep'][language], components: [] });
  },
};
