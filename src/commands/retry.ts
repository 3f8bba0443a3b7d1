// Trying the worst positions of a profile again. It all happens in a message that only the member sees.
import { type ButtonInteraction, MessageFlags, type StringSelectMenuInteraction } from 'discord.js';
import { type Exercise, exercisesOf } from '../analysis/profile.ts';
import { judgeRetry, solves } from '../analysis/retry.ts';
import { type Command, type Context, makeCustomId, parseCustomId } from '../bot/command.ts';
import { choiceRows, narrow } from '../bot/move-menus.ts';
import {
  answerMessage,
  askingRows,
  MOVE_FIELD,
  moveBox,
  pickerOf,
  questionMessage,
  RETRY,
  type Scene,
  verdictMessage,
} from '../bot/retry-message.ts';
import { markSolved } from '../club/members.ts';
import { within } from '../kifu/links/net/deadline.ts';
import { parseMove } from '../kifu/typed-move.ts';
import { TEXT } from '../language.ts';
import { badMove } from '../play/refusals.ts';
import { Refusal } from '../refusal.ts';
import { positionAfter } from '../usi/rules.ts';

export const FIRST_RETRY = makeCustomId(RETRY, 'first');
const JUDGE_DEADLINE_MS = 120_000;

const gone = () => new Refusal('position-gone', TEXT.retry.gone);

const tooSlow = () => new Refusal('retry-too-slow', TEXT.retry.tooSlow);

/** The position that a custom_id names, or for `first` and `next` the one to go on to: an unsolved one if there is any. */
async function sceneOf(customId: string, { store, memberId, language, notation, pieces }: Context): Promise<Scene> {
  const [action, gameId, ply] = parseCustomId(customId).parts;
  const all = exercisesOf((await store.profiles.get(memberId))?.games ?? []);
  const isUnsolved = ({ puzzle }: Exercise) => !puzzle.isSolved;
  const index = all.findIndex(({ game, puzzle }) => game.id === gameId && puzzle.ply === Number(ply));
  const later = [...all.slice(index + 1), ...all.slice(0, Math.max(0, index))];
  const exercise = action === 'first' || action === 'next' ? (later.find(isUnsolved) ?? later[0]) : all[index];
  if (!exercise) throw gone();
  return {
    ...exercise,
    language,
    notation,
    pieces,
    total: all.length,
    solved: all.length - all.filter(isUnsolved).length,
  };
}

async function attempt(scene: Scene, usi: string, { searcher, store, memberId, reply }: Context): Promise<void> {
  const { game, puzzle } = scene;
  const verdict = await within({ milliseconds: JUDGE_DEADLINE_MS, late: tooSlow, signals: [] }, (signal) =>
    judgeRetry(puzzle, usi, searcher, { owner: memberId, priority: 'report', signal }),
  );
  const isNewlySolved = solves(verdict) && !puzzle.isSolved;
  if (isNewlySolved) await markSolved(store, memberId, game.id, puzzle.ply);
  await reply.show(await verdictMessage({ ...scene, solved: scene.solved + Number(isNewlySolved) }, usi, verdict));
}

async function useControl(click: ButtonInteraction | StringSelectMenuInteraction, context: Context): Promise<void> {
  const [action, , , detail = ''] = parseCustomId(click.customId).parts;
  if (action === 'type') return void (await click.showModal(moveBox(click.customId, context.language)));
  if (action === 'first') await click.deferReply({ flags: MessageFlags.Ephemeral });
  else await click.deferUpdate();

  const scene = await sceneOf(click.customId, context);
  if (action !== 'pick')
    return context.reply.show(await (action === 'reveal' ? answerMessage : questionMessage)(scene));
  const picked = click.isButton() ? detail : click.values[0];
  const next = picked ? narrow(pickerOf(scene), picked) : askingRows(scene);
  if (next === null) throw gone();
  if (Array.isArray(next)) await click.editReply({ components: next });
  else await attempt(scene, next, context);
}

export const retry: Command = {
  name: RETRY,
  definitions: [],
  button: useControl,
  select: useControl,

  async modal(interaction, context) {
    if (interaction.isFromMessage()) await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const scene = await sceneOf(interaction.customId, context);
    const { sfen: initialSfen, previous } = scene.puzzle;
    const text = interaction.fields.getTextInputValue(MOVE_FIELD);
    const move = parseMove(positionAfter({ initialSfen, moves: [] }), text, previous);
    if (move.kind === 'move') return attempt(scene, move.usi, context);
    if (move.kind !== 'ambiguous') throw badMove(text, move);
    await context.reply.show({
      content: TEXT.match.whichMove[context.language],
      components: choiceRows(pickerOf(scene), move.choices),
    });
  },
};
