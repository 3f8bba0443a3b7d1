import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import { TEXT } from '../language.ts';

/** In one select menu, and in one answer to autocomplete. */
export const MAX_CHOICES = 25;
export const MAX_BUTTONS = 5;

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

export interface Button {
  label: string;
  id: string;
  style?: ButtonStyle.Primary | ButtonStyle.Secondary | ButtonStyle.Danger;
  disabled?: boolean;
}

/** For each style of pieces, the button that changes to the other. */
export const OTHER_PIECES = {
  kanji: { label: TEXT.buttons.letters, pieces: 'letters' },
  letters: { label: TEXT.buttons.kanji, pieces: 'kanji' },
} as const;

export const buttonRow = (buttons: readonly Button[]): Row => ({
  type: ComponentType.ActionRow,
  components: buttons.map(({ label, id, style = ButtonStyle.Secondary, disabled }) => ({
    type: ComponentType.Button,
    style,
    label,
    custom_id: id,
    disabled,
  })),
});

export const selectRow = (id: string, placeholder: string, options: APISelectMenuOption[]): Row => ({
  type: ComponentType.ActionRow,
  components: [{ type: ComponentType.StringSelect, custom_id: id, placeholder, options }],
});

/** As few runs of at most `max` items as will do, of about equal length. */
export function split<T>(items: readonly T[], max: number): T[][] {
  const count = Math.ceil(items.length / max);
  const size = Math.ceil(items.length / count);
  return Array.from({ length: count }, (_, index) => items.slice(index * size, (index + 1) * size));
}
