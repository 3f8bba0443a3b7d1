import {
  type APIModalInteractionResponseCallbackData,
  ButtonStyle,
  bold,
  ComponentType,
  subtext,
  TextInputStyle,
} from 'discord.js';
import type { Exercise } from '../analysis/profile.ts';
import { solves, type Verdict } from '../analysis/retry.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { describeBoard, drawBoard } from '../render/board.ts';
import type { Arrow } from '../render/board-moves.ts';
import { describeAnswer, describeTask, describeVerdict, writeTry } from '../report/retry.ts';
import type { Reader } from '../report/view.ts';
import { makeCustomId } from './command.ts';
import { type Button, buttonRow, type Row } from './components.ts';
import { type Picker, pieceRows } from './move-menus.ts';
import { plainText } from './plain-text.ts';
import type { Draft } from './reply.ts';

export const RETRY = 'retry';
export const MOVE_FIELD = 'move';
const MAX_TYPED_LENGTH = 64;

type Action = 'pick' | 'type' | 'reveal' | 'next';

/** One of a member's positions as they see it. */
export interface Scene extends Exercise, Reader {
  solved: number;
  total: number;
}

const idOf = ({ game, puzzle }: Exercise, action: Action, detail = '') =>
  makeCustomId(RETRY, action, game.id, puzzle.ply, detail);

export function pickerOf(scene: Scene): Picker {
  const { sfen, previous } = scene.puzzle;
  return { ...scene, sfen, previous, idOf: (detail) => idOf(scene, 'pick', detail) };
}

const button = (scene: Scene, label: Localized, action: Action): Button => ({
  label: label[scene.language],
  id: idOf(scene, action),
});

const nextButton = (scene: Scene): Button => ({
  ...button(scene, TEXT.retry.next, 'next'),
  disabled: scene.total < 2,
});

export const askingRows = (scene: Scene): Row[] => [
  ...pieceRows(pickerOf(scene)),
  buttonRow([
    button(scene, TEXT.retry.typeMove, 'type'),
    button(scene, TEXT.retry.showAnswer, 'reveal'),
    nextButton(scene),
  ]),
];

async function message(
  scene: Scene,
  [heading = '', ...lines]: string[],
  arrows: Arrow[],
  components: Row[],
): Promise<Draft> {
  const { game, puzzle, language, notation, pieces, solved, total } = scene;
  const { sfen, previous: lastMove } = puzzle;
  const labelled = arrows.map((arrow) => ({ ...arrow, label: writeTry(puzzle, arrow.usi, scene) }));
  const attachment = await drawBoard({
    sfen,
    lastMove,
    arrows: labelled,
    viewpoint: game.side,
    language,
    notation,
    pieces,
  });
  const progress = TEXT.retry.progress(solved, total)[language];
  return {
    content: [bold(plainText(heading)), ...lines.map(plainText), subtext(progress)].join('\n'),
    files: [{ name: 'position.png', attachment, description: describeBoard(sfen, language, notation) }],
    components,
  };
}

export const questionMessage = (scene: Scene): Promise<Draft> =>
  message(scene, [describeTask(scene.puzzle, scene.language)], [], askingRows(scene));

export function answerMessage(scene: Scene, before: string[] = []): Promise<Draft> {
  const { puzzle } = scene;
  const arrows: Arrow[] = [
    { kind: 'played', usi: puzzle.played },
    { kind: 'better', usi: puzzle.line[0] },
  ];
  const next = buttonRow([{ ...nextButton(scene), style: ButtonStyle.Primary }]);
  return message(scene, [...before, ...describeAnswer(puzzle, scene)], arrows, [next]);
}

/** After a poor try the menus stay, for another. */
export function verdictMessage(scene: Scene, usi: string, verdict: Verdict): Promise<Draft> {
  const lines = describeVerdict(scene.puzzle, usi, verdict, scene);
  if (solves(verdict)) return answerMessage(scene, lines);
  return message(scene, lines, [{ kind: 'played', usi, name: TEXT.retry.yourTry }], askingRows(scene));
}

export const moveBox = (customId: string, language: Language): APIModalInteractionResponseCallbackData => ({
  custom_id: customId,
  title: TEXT.retry.yourTry[language],
  components: [
    {
      type: ComponentType.Label,
      label: TEXT.retry.moveLabel[language],
      component: {
        type: ComponentType.TextInput,
        custom_id: MOVE_FIELD,
        style: TextInputStyle.Short,
        max_length: MAX_TYPED_LENGTH,
      },
    },
  ],
});
