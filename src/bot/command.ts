import {
  ApplicationCommandOptionType,
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type Client,
  type LocalizationMap,
  type Message,
  type MessageContextMenuCommandInteraction,
  type ModalSubmitInteraction,
  type RESTPostAPIApplicationCommandsJSONBody,
  type StringSelectMenuInteraction,
} from 'discord.js';
import type { FollowLimits } from '../club/following/limits.ts';
import type { GameLoader } from '../links/loader.ts';
import { LANGUAGES, type Localized, TEXT } from '../locales/index.ts';
import type { MatchHost } from '../play/hosting/host.ts';
import type { Log } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Reader } from '../shogi/notation.ts';
import type { Member } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import type { Searcher } from '../usi/search.ts';
import type { Links } from '../web/links.ts';
import type { Reply } from './reply.ts';
import type { ReportQueue } from './report/queue.ts';

export interface Services {
  games: GameLoader;
  searcher: Searcher;
  queue: ReportQueue;
  matches: MatchHost;
  followLimits: FollowLimits;
  store: Store;
  log: Log;
  /** Set if there is a web board. */
  links?: Links;
}

/** For a button that was posted while there was a web board. */
export function linksOf({ links }: Services): Links {
  if (!links) throw new Refusal('no-web-board', TEXT.web.switchedOff);
  return links;
}

/** Who is asking, where the answer goes, and the services to use. */
export interface Context extends Services, Reader {
  memberId: string;
  /** Their settings as the request arrived. */
  member: Member;
  /** Null in a direct message. */
  guildId: string | null;
  reply: Reply;
}

type Choice = { name: string; value: string };

type Handler<Event> = (event: Event, context: Context) => Promise<void>;

/** One thing that the bot does, and each way of asking for it. A handler refuses by throwing a Refusal. */
export interface Command {
  /** The first part of the custom_id of its buttons, menus and modals. */
  name: string;
  definitions: RESTPostAPIApplicationCommandsJSONBody[];
  /** What the channel sees for a moment when a public answer fails and the member is told why in private. */
  failureNotice?: Localized;
  slash?: Handler<ChatInputCommandInteraction>;
  messageMenu?: Handler<MessageContextMenuCommandInteraction>;
  button?: Handler<ButtonInteraction>;
  select?: Handler<StringSelectMenuInteraction>;
  /** Discord allows no deferring here, so the choices must be ready within a second or so. */
  autocomplete?(interaction: AutocompleteInteraction, context: Services & Reader): Choice[] | Promise<Choice[]>;
  modal?: Handler<ModalSubmitInteraction>;
  /** A chat message goes to the first command that accepts it. */
  chat?: { accepts(message: Message, services: Services): boolean; run: Handler<Message> };
  /** Starts its background work, once the bot is connected. */
  start?(client: Client<true>, services: Services): { close(): Promise<void> };
}

/** A custom_id holds all that its handler needs, so that it still works after a restart. */
export const makeCustomId = (command: string, ...parts: (string | number)[]): string => [command, ...parts].join(':');

export function parseCustomId(customId: string): { command: string; parts: string[] } {
  const [command = '', ...parts] = customId.split(':');
  return { command, parts };
}

/** English is the default, so it needs no entry. */
function translationsOf(text: Localized): LocalizationMap {
  const others = LANGUAGES.filter((language) => language !== 'en');
  return Object.fromEntries(
    others.flatMap((language) => TEXT.language.discordLocales[language].map((locale) => [locale, text[language]])),
  );
}

export const named = (text: Localized) => ({ name: text.en, name_localizations: translationsOf(text) });

export const described = (text: Localized) => ({
  description: text.en,
  description_localizations: translationsOf(text),
});

/** An option's fixed choices, from a table of named things. */
export const choicesOf = (table: Record<string, { name: Localized }>) =>
  Object.entries(table).map(([value, { name }]) => ({ ...named(name), value }));

/** An optional option of a slash command. */
export const option = <Type extends ApplicationCommandOptionType>(type: Type, name: Localized, help: Localized) => ({
  type,
  ...named(name),
  ...described(help),
});

export const choiceOption = (name: Localized, help: Localized, table: Parameters<typeof choicesOf>[0]) => ({
  ...option(ApplicationCommandOptionType.String, name, help),
  choices: choicesOf(table),
});
