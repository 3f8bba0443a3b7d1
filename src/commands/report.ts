import { createHash } from 'node:crypto';
import { type ButtonInteraction, hyperlink, MessageFlags, subtext } from 'discord.js';
import { worstMoves } from '../analysis/game/report.ts';
import { storyOf } from '../analysis/game/story.ts';
import { nameOf } from '../bot/chat.ts';
import { type Command, type Context, linksOf } from '../bot/command.ts';
import { buttonRow } from '../bot/components.ts';
import type { Draft } from '../bot/reply.ts';
import { boardMessage } from '../bot/report/boards.ts';
import { type Place, parseReportButton, REPORT_BUTTONS } from '../bot/report/buttons.ts';
import { claimableSides, kifName, reportMessage, viewerLink } from '../bot/report/message.ts';
import { describeCounted } from '../bot/report/request.ts';
import { countGame } from '../club/profile/counting.ts';
import { TEXT } from '../locales/index.ts';
import { signatureOf } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import { LINK_HOURS } from '../store/collections/link-keys.ts';
import { reportGone } from '../store/collections/reports.ts';
import type { StoredReport } from '../store/records.ts';
import { annotatedKif } from '../views/text/report.ts';

function kifMessage({ report, createdAt }: StoredReport, { language, notation }: Reader): Draft {
  const content = TEXT.report.kifNote[language];
  return { content, files: [{ name: kifName(createdAt), attachment: annotatedKif(report, language, notation) }] };
}

/** For a game too long for a link button. An embed holds the longest game, and a message's text would not. */
function linkMessage({ report, side }: StoredReport, { language }: Reader): Draft {
  const url = viewerLink(report, storyOf(report, side));
  return { embeds: [{ description: hyperlink(TEXT.report.openViewer[language], url) }] };
}

async function pageMessage({ reportId, pieces }: Place, context: Context): Promise<Draft> {
  const { language } = context;
  const url = await linksOf(context).urlFor({ ...context, pieces }, { kind: 'report', reportId });
  const components = [buttonRow([{ label: TEXT.web.buttons.report[language], url }])];
  return { content: TEXT.web.reportLink(LINK_HOURS)[language], components };
}

/** The move that an older report's button means by its place: worst first, the member's own before their opponent's. */
function plyAtPlace({ report, side }: StoredReport, index: number): number {
  return worstMoves(report).sort((a, b) => Number(b.side === side) - Number(a.side === side))[index]?.ply ?? 0;
}

/**
 * Counts the game for whoever says that they played it, and shows it from their side. They get a copy of the report,
 * so that their profile keeps it when the sender's data is deleted, and /forget finds it.
 */
async function claim(click: ButtonInteraction, original: StoredReport, { viewpoint: side }: Place, context: Context) {
  const { store, memberId, guildId } = context;
  const { report, createdAt } = original;
  if (!claimableSides(original).includes(side)) return undefined;
  const stored = { report, memberId, guildId, side, createdAt };
  // Pressing again finds the same copy.
  const subject = [memberId, guildId, side, createdAt, signatureOf(report.game)].join(' ');
  const reportId = createHash('sha256').update(subject).digest('base64url').slice(0, 16);
  const counted = await store.erasures.guard([memberId, guildId], (keep) =>
    keep(async () => {
      if (!(await store.reports.get(reportId))) await store.addReport(reportId, stored);
      const who = { memberId, guildId, name: nameOf(click) };
      return countGame(store, { report, reportId, side, origin: 'posted', postedAt: Date.parse(createdAt), ...who });
    }),
  );
  const note = counted && describeCounted({ stored, id: reportId, counted }, context);
  return note ? { ...(await reportMessage(stored, reportId, context)), content: subtext(note) } : undefined;
}

/** A report's buttons. Each member browses in a private message, so the report stays as it is for everyone else. */
export const report: Command = {
  name: REPORT_BUTTONS,
  definitions: [],

  async button(interaction, context) {
    const clicked = parseReportButton(interaction.customId);
    if (!clicked) throw reportGone();
    const { action, place } = clicked;
    if (action === 'go' || action === 'turn') await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });

    const stored = await context.store.reports.get(place.reportId);
    if (!stored) throw reportGone();
    const board = () => boardMessage(stored.report, place, context);
    const olderBoard = () => boardMessage(stored.report, { ...place, ply: plyAtPlace(stored, place.ply) }, context);
    const answers = {
      ...{ show: board, go: board, open: olderBoard, turn: olderBoard },
      kif: () => kifMessage(stored, context),
      link: () => linkMessage(stored, context),
      page: () => pageMessage(place, context),
      mine: () => claim(interaction, stored, place, context),
    };
    const message = await answers[action]();
    if (!message) throw reportGone();
    await context.reply.show(message);
  },

  /** A row of a table of several games, or of a profile's list. */
  async select(interaction, context) {
    const [reportId = ''] = interaction.values;
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const stored = await context.store.reports.get(reportId);
    if (!stored) throw reportGone();
    await context.reply.show(await reportMessage(stored, reportId, context));
  },
};
