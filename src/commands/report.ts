import { MessageFlags } from 'discord.js';
import type { Command } from '../bot/command.ts';
import type { Draft } from '../bot/reply.ts';
import { parseReportButton, REPORT_BUTTONS } from '../bot/report-buttons.ts';
import { kifName, pageMessage } from '../bot/report-message.ts';
import type { Language } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { annotatedKif } from '../report/annotated-kif.ts';
import type { StoredReport } from '../store/store.ts';

const gone = () =>
  new Refusal('report-gone', {
    en: 'That report is no longer stored. Send the game to /rate again for a new one.',
    ja: 'このレポートは保存期間を過ぎています。/rate でもう一度棋譜を送ってください。',
  });

function kifMessage({ report, createdAt }: StoredReport, language: Language): Draft {
  const content = {
    en: "The game with a comment and the engine's line at each mistake, for ShogiHome, Kifu for Windows and the like.",
    ja: '疑問手・悪手にコメントと最善手順を付けた棋譜です。ShogiHome や Kifu for Windows などで開けます。',
  }[language];
  return { content, files: [{ name: kifName(createdAt), attachment: annotatedKif(report, language) }] };
}

/** A report's buttons. Each member browses in a private message, so the report stays as it is for everyone else. */
export const report: Command = {
  name: REPORT_BUTTONS,
  definitions: [],

  async button(interaction, { store, language, reply }) {
    const clicked = parseReportButton(interaction.customId);
    if (!clicked) throw gone();
    const { action, page } = clicked;
    if (action === 'turn') await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });

    const stored = await store.reports.get(page.reportId);
    if (!stored) throw gone();
    const message = action === 'kif' ? kifMessage(stored, language) : await pageMessage(stored, page, language);
    if (!message) throw gone();
    await reply.show(message);
  },
};
