import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInMessageActionRow,
  type APIEmbed,
  type APISelectMenuOption,
  type AttachmentPayload,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import { type Localized, TEXT } from '../locales/index.ts';
import type { PieceStyle } from '../shogi/notation.ts';
import type { Draft } from './reply.ts';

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

export const PIECE_SETS: Record<PieceStyle, { name: Localized }> = {
  kanji: { name: TEXT.pieceSets.kanji },
  letters: { name: TEXT.pieceSets.letters },
  marks: { name: TEXT.pieceSets.marks },
};

const changeTo = (pieces: PieceStyle) => ({ label: PIECE_SETS[pieces].name, pieces });

/** For each set of pieces, the button that changes to the next. */
export const OTHER_PIECES = { kanji: changeTo('letters'), letters: changeTo('marks'), marks: changeTo('kanji') };

export interface LinkButton {
  label: string;
  url: string;
}

function componentOf(button: Button | LinkButton): APIButtonComponent {
  if ('url' in button) return { type: ComponentType.Button, style: ButtonStyle.Link, ...button };
  const { label, id, style = ButtonStyle.Secondary, disabled } = button;
  return { type: ComponentType.Button, style, label, custom_id: id, disabled };
}

export const buttonRow = (buttons: readonly (Button | LinkButton)[]): Row => ({
  type: ComponentType.ActionRow,
  components: buttons.map(componentOf),
});

export const selectRow = (id: string, placeholder: string, options: APISelectMenuOption[]): Row => ({
  type: ComponentType.ActionRow,
  components: [{ type: ComponentType.StringSelect, custom_id: id, placeholder, options }],
});

export const embedColour = (hex: string) => Number.parseInt(hex.slice(1), 16);

/** An embed and its picture. */
export interface Card {
  embed: APIEmbed;
  file: AttachmentPayload;
}

export const card = (embed: APIEmbed, name: string, attachment: Buffer, description: string): Card => ({
  embed: { ...embed, image: { url: `attachment://${name}` } },
  file: { name, attachment, description },
});

export const together = (cards: Card[]): Draft => ({
  embeds: cards.map(({ embed }) => embed),
  files: cards.map(({ file }) => file),
});
