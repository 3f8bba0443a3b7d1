import type { APIEmbed, AttachmentPayload } from 'discord.js';
import type { Draft } from './reply.ts';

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
