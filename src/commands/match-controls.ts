import { type ButtonInteraction, MessageFlags, type StringSelectMenuInteraction } from 'discord.js';
import type { Context } from '../bot/command.ts';
import { OTHER_PIECES } from '../bot/components.ts';
import { actOn } from '../bot/match/acting.ts';
import { pickerOf, readBy, resignRow, turnRows } from '../bot/match/controls.ts';
import { parseControl } from '../bot/match/ids.ts';
import { narrow } from '../bot/move-menus.ts';
import { checkCanHost } from '../bot/permissions.ts';
import { TEXT } from '../language.ts';
import { noMatch, outOfDate } from '../play/refusals.ts';
import { type Action, checkAction } from '../play/turns.ts';

type Click = ButtonInteraction | StringSelectMenuInteraction;

/** Answers a button or a menu of a match. */
export async function useControl(click: Click, context: Context): Promise<void> {
  const { matches, memberId, guildId, language } = context;
  const used = parseControl(click.customId, memberId);
  if (used?.control === 'dismiss') {
    const content = TEXT.match.goesOn[language];
    return void (await click.update({ content, components: [] }));
  }
  const current = matches.current(memberId);
  if (!current) throw noMatch();
  if (used?.matchId !== current.id || used.revision !== current.revision) throw outOfDate();
  const match = readBy(current, context);

  async function perform(action: Action, seen = match): Promise<void> {
    checkAction(seen, action);
    await actOn(seen, action, { asker: click, acknowledge: () => click.deferUpdate() }, context);
  }

  switch (used.control) {
    case 'pick': {
      const picked = click.isButton() ? used.detail : click.values[0];
      const next = picked ? narrow(pickerOf(match), picked) : turnRows(match);
      if (next === null) throw outOfDate();
      return Array.isArray(next)
        ? void (await click.update({ components: next }))
        : perform({ kind: 'move', usi: next });
    }
    case 'ask-resign': {
      const question = { content: TEXT.match.resignQuestion[language], components: [resignRow(match)] };
      return void (await click.reply({ ...question, flags: MessageFlags.Ephemeral }));
    }
    case 'pieces':
      return perform({ kind: 'board' }, { ...match, pieces: OTHER_PIECES[match.pieces].pieces });
    case 'here':
      checkCanHost(click);
      return perform({ kind: 'board' }, { ...match, guildId, channelId: click.channelId });
    default:
      return perform({ kind: used.control });
  }
}
