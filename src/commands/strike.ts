// An admin's private list of one member's entries in one week, to strike them or put them back.
import { type ButtonInteraction, ButtonStyle, type StringSelectMenuInteraction, userMention } from 'discord.js';
import { isIn, type Week } from '../analysis/weeks.ts';
import { type Command, type Context, makeCustomId, parseCustomId } from '../bot/command.ts';
import { buttonRow, MAX_CHOICES, selectRow, split } from '../bot/components.ts';
import { checkManagesServer } from '../bot/permissions.ts';
import type { Draft } from '../bot/reply.ts';
import { changeEntries, entriesIn } from '../club/entries.ts';
import { serverOf } from '../club/servers.ts';
import { TEXT } from '../language.ts';
import { formatTime } from '../report/dates.ts';
import { describePlayed } from '../report/profile.ts';
import type { Entry } from '../store/records.ts';

const NAME = 'strike';
/** The fifth row has the buttons. */
const MAX_LISTED = 4 * MAX_CHOICES;

export async function strikeMessage(
  { store, language }: Context,
  guildId: string,
  memberId: string,
  week: Week,
): Promise<Draft> {
  const { timeZone } = (await serverOf(store, guildId)).calendar.schedule;
  const own = (await entriesIn(store, guildId, week)).filter((entry) => entry.memberId === memberId && !entry.isHidden);
  const [who, struck] = [userMention(memberId), own.filter(({ isStruck }) => isStruck).length];
  const content = TEXT.strike.summary(who, own.length, struck)[language];
  if (own.length === 0) return { content, components: [] };

  const idOf = (action: string | number) => makeCustomId(NAME, memberId, week.start, week.end, action);
  const options = own.slice(-MAX_LISTED).map((entry) => {
    const entered = formatTime(entry.enteredAt, language, timeZone);
    return {
      value: makeCustomId(entry.isStruck ? 'restore' : 'strike', entry.id),
      label: (entry.isStruck ? TEXT.strike.restore(entered) : TEXT.strike.strike(entered))[language],
      description: describePlayed({ ...entry, hasWon: null }, language),
    };
  });
  const prompt = TEXT.strike.chooseGame[language];
  const all = buttonRow([
    { label: TEXT.strike.strikeAll[language], id: idOf('strike'), style: ButtonStyle.Danger },
    { label: TEXT.strike.restoreAll[language], id: idOf('restore') },
  ]);
  return {
    content,
    components: [...split(options, MAX_CHOICES).map((run, index) => selectRow(idOf(index), prompt, run)), all],
  };
}

async function useControl(click: ButtonInteraction | StringSelectMenuInteraction, context: Context): Promise<void> {
  const guildId = checkManagesServer(click);
  await click.deferUpdate();
  const [memberId = '', start, end, pressed = ''] = parseCustomId(click.customId).parts;
  const {
    command: action,
    parts: [gameId],
  } = parseCustomId(click.isButton() ? pressed : (click.values[0] ?? ''));
  const week = { start: Number(start), end: Number(end) };
  const isChosen = (entry: Entry) =>
    entry.memberId === memberId && isIn(week, entry.enteredAt) && entry.id === (gameId ?? entry.id);
  await changeEntries(context.store, guildId, isChosen, (entry) => ({ ...entry, isStruck: action === 'strike' }));
  await context.reply.show(await strikeMessage(context, guildId, memberId, week));
}

export const strike: Command = { name: NAME, definitions: [], button: useControl, select: useControl };
