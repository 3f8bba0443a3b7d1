// The box that a record is pasted into, and noticing a paste that one of Discord's limits has cut.
import {
  type APIModalInteractionResponseCallbackData,
  type Attachment,
  ComponentType,
  type ModalSubmitFields,
  TextInputStyle,
} from 'discord.js';
import { type Language, TEXT } from '../../locales/index.ts';

/** The lengths at which Discord cuts a text short, with no warning. */
export const LIMITS = { message: [2000, 4000], option: [6000], field: [4000] } as const;
/** About a line of KIF: Discord trims spaces, and a member may delete the broken line to make the rest fit. */
const SLACK = 50;

/** The limit that a text has run into, if any. */
export const limitReached = (text: string, limits: readonly number[]): number | undefined =>
  limits.find((limit) => text.length > limit - SLACK && [...text].length <= limit);

/** A box holds five things. Boxes that were opened under an earlier release have only the first field. */
const TEXT_FIELDS = ['record', 'record-2', 'record-3', 'record-4'];
const FILE_FIELD = 'files';
const MAX_FILES = 10;

export function pasteBox(customId: string, language: Language): APIModalInteractionResponseCallbackData {
  const hints = [TEXT.rate.pasteHint, TEXT.rate.pasteMoreHint];
  const texts = TEXT_FIELDS.map((id, index) => ({
    type: ComponentType.Label as const,
    label: (index === 0 ? TEXT.rate.pasteLabel : TEXT.rate.pasteMore(index + 1))[language],
    description: hints[index]?.[language],
    component: {
      type: ComponentType.TextInput as const,
      custom_id: id,
      style: TextInputStyle.Paragraph,
      max_length: LIMITS.field[0],
      required: false,
    },
  }));
  const upload = {
    type: ComponentType.Label as const,
    label: TEXT.rate.uploadLabel[language],
    description: TEXT.rate.uploadHint[language],
    component: {
      type: ComponentType.FileUpload as const,
      custom_id: FILE_FIELD,
      min_values: 0,
      max_values: MAX_FILES,
      required: false,
    },
  };
  return { custom_id: customId, title: TEXT.rate.pasteTitle[language], components: [...texts, upload] };
}

/** The fields that were filled in, and the uploaded files. */
export function contentsOf({ fields }: ModalSubmitFields): { texts: string[]; files: Attachment[] } {
  const texts = TEXT_FIELDS.map((id) => fields.get(id)).map((field) =>
    field && 'value' in field ? String(field.value ?? '') : '',
  );
  const upload = fields.get(FILE_FIELD);
  const files = upload?.type === ComponentType.FileUpload ? [...(upload.attachments?.values() ?? [])] : [];
  return { texts: texts.filter((text) => text.trim() !== ''), files };
}

/** A numbered KIF move, a CSA move or ending, or a comment. */
const LINE_START = /^(?:\s*\d+ +[１-９同]|[+-]\d{4}[A-Z]{2}|%[A-Z]|\*|'\*)/;
/** A shorter repeat between whole fields could be the game's own. */
const MIN_OVERLAP = 20;

/**
 * Joins the fields into one record. A field may go on from the very character at which the last one filled up,
 * or from any earlier line: on a phone it is hard to select text exactly.
 */
export const joinFields = (texts: readonly string[]): string =>
  texts.reduce((joined, text, index) => joinTwo(joined.trimEnd(), text.trimStart(), texts[index - 1]?.length ?? 0));

/** `filled` is the length of the field that `before` ends with. */
function joinTwo(before: string, after: string, filled: number): string {
  const isFull = filled > LIMITS.field[0] - SLACK;
  const lastLine = before.slice(before.lastIndexOf('\n') + 1).trim();
  if (/^\d+$/.test(lastLine)) {
    // "2" and then "2 ３四歩" is move 2 or move 22, and only the move before can tell.
    const previous = [...before.matchAll(/^ *(\d+) /gm)].at(-1)?.[1];
    if (after.startsWith(`${Number(previous) + 1} `)) return before.slice(0, -lastLine.length) + after;
    if (previous && Number(lastLine) === Number(previous) + 1 && !after.startsWith(`${previous} `))
      return `${before} ${after}`;
  }
  const repeats = ({ index: start }: RegExpExecArray) => {
    const tail = before.slice(start);
    return (tail.length >= MIN_OVERLAP || (isFull && !/^\d+$/.test(tail))) && after.startsWith(tail);
  };
  const overlap = [...before.matchAll(/(?<=\n[ \t]{0,8})\S/g)].find(repeats);
  if (overlap) return before.slice(0, overlap.index) + after;

  // Discord trims a field, so one that is short of the limit stopped at a space or a line break.
  const isInMidWord = filled >= LIMITS.field[0] && !LINE_START.test(after);
  const isInMidLine = /^\d+$|\([^)]*$/.test(lastLine) || /^[(歩香桂銀金角飛玉と馬龍成]/.test(after);
  return before + (isInMidWord || isInMidLine ? '' : '\n') + after;
}
