import { MessageFlags } from 'discord.js';
import type { Command } from '../bot/command.ts';
import type { Draft } from '../bot/reply.ts';
import { kifName, pageMessage, parseReportButton, REPORT_BUTTONS, reportMessage } from '../bot/report/message.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Reader } from '../shogi/notation.ts';
import type { StoredReport } from '../store/records.ts';
import { annotatedKif } from '../views/text/report.ts';

export const reportGone = () => new Refusal('report-gone', TEXT.report.gone);

function kifMessage({ report, createdAt }: StoredReport, { language, notation }: Reader): Draft {
  const content = TEXT.report.kifNote[language];
  return { content, files: [{ name: kifName(createdAt), attachment: annotatedKif(report, language, notation) }] };
}

/** A report's buttons. Each member browses in a private message, so the report stays as it is for everyone else. */
export const report: Command = {
  name: REPORT_BUTTONS,
  definitions: [],

  async button(interaction, context) {
    const { store, reply } = context;
    const clicked = parseReportButton(interaction.customId);
    if (!clicked) throw reportGone();
    const { action, page } = clicked;
    if (action === 'turn') await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });

    const stored = await store.reports.get(page.reportId);
    if (!stored) throw reportGone();
    const message = action === 'kif' ? kifMessage(stored, context) : await pageMessage(stored, page, context);
    if (!message) throw reportGone();
    await reply.show(message);
  },

  /** A row of a table of several games. */
  async select(interaction, context) {
    const [reportId = ''] = interaction.values;
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const stored = await context.store.reports.get(reportId);
    if (!stored) throw reportGone();
    await context.reply.show(await reportMessage(stored, reportId, context));
  },
};
