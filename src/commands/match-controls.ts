import { type ButtonInteraction, MessageFlags, type StringSelectMenuInteraction } from 'discord.js';
import type { Context } from '../bot/command.ts';
import { OTHER_PIECES, type Row } from '../bot/components.ts';
import { CHOSEN, promotionRows, resignRow, squareRows, turnRows } from '../bot/match/controls.ts';
import { parseControl } from '../bot/match/ids.ts';
import { showInAnswer } from '../bot/match/showing.ts';
import { checkCanHost } from '../bot/permissions.ts';
import { originOf, stepsFrom } from '../play/choices.ts';
import type { HostedMatch } from '../play/hosted-match.ts';
import { sfenOf } from '../play/match.ts';
import { noMatch, outOfDate } from '../play/refusals.ts';
import { type Action, checkAction } from '../play/turns.ts';
import { RESIGN_QUESTION } from '../play/wording.ts';

type Click = ButtonInteraction | StringSelectMenuInteraction;

/** What comes of the part of a move that has been picked so far: the next menu, or the move. */
function narrow(match: HostedMatch, picked: string): Row[] | Action {
  if (picked === '') return turnRows(match);
  if (picked.endsWith(CHOSEN)) return { kind: 'move', usi: picked.slice(0, -CHOSEN.length) };
  const [usi, other] = stepsFrom(sfenOf(match), picked, (usi) => usi);
  if (!usi) throw outOfDate();
  if (picked === originOf(usi)) return squareRows(match, picked);
  return other ? promotionRows(match, picked) : { kind: 'move', usi };
}

/** Answers a button or a menu of a match. */
export async function useControl(click: Click, context: Context): Promise<void> {
  const { matches, memberId, guildId, language } = context;
  const used = parseControl(click.customId, memberId);
  if (used?.control === 'dismiss') {
    const content = { en: 'The match goes on.', ja: '対局を続けます。' }[language];
    return void (await click.update({ content, components: [] }));
  }
  const current = matches.current(memberId);
  if (!current) throw noMatch();
  if (used?.matchId !== current.id || used.revision !== current.revision) throw outOfDate();
  const match = { ...current, language };

  async function perform(action: Action, seen = match): Promise<void> {
    checkAction(seen, action);
    await click.deferUpdate();
    await matches.act(seen, action, showInAnswer(click, context));
  }

  switch (used.control) {
    case 'pick': {
      const next = narrow(match, click.isButton() ? used.detail : (click.values[0] ?? ''));
      return Array.isArray(next) ? void (await click.update({ components: next })) : perform(next);
    }
    case 'ask-resign': {
      const question = { content: RESIGN_QUESTION[language], components: [resignRow(match)] };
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
