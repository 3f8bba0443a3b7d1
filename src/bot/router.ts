import type { AutocompleteInteraction, Interaction, Message, RepliableInteraction } from 'discord.js';
import { LRUCache } from 'lru-cache';
import { type Language, languageOf } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { answer } from './boundary.ts';
import { ChannelReply } from './channel-reply.ts';
import { isWrittenInJapanese } from './chat.ts';
import { type Command, type Context, parseCustomId, type Services } from './command.ts';
import { InteractionReply } from './interaction-reply.ts';

/** Hands each of Discord's events to its command, and knows which are still being answered. */
export class Router {
  readonly #answering = new Set<Promise<void>>();
  /** Only interactions say what language a member uses, so it is remembered for their chat messages. */
  readonly #languages = new LRUCache<string, Language>({ max: 10_000 });

  constructor(
    readonly commands: readonly Command[],
    private readonly services: Services,
    private readonly usualLanguage: Language,
  ) {}

  onInteraction(interaction: Interaction): void {
    if (interaction.isAutocomplete()) return void this.#complete(interaction);
    if (!interaction.isRepliable()) return;
    const { user, guildId, locale } = interaction;
    const language = languageOf(locale);
    this.#languages.set(user.id, language);
    const command = this.#commandFor(interaction);
    const context = {
      ...this.services,
      memberId: user.id,
      guildId,
      language,
      reply: new InteractionReply(interaction, command?.failureNotice),
    };
    this.#answer(command, context, () => runInteraction(command, interaction, context));
  }

  onMessage(message: Message): void {
    if (message.author.bot || message.system) return;
    const command = this.commands.find(({ chat }) => chat?.accepts(message, this.services));
    const chat = command?.chat;
    if (!chat) return;
    const { id: messageId, channelId, guildId, author, client } = message;
    const asker = { memberId: author.id, language: this.#languageFor(message) };
    const reply = new ChannelReply(client, { ...asker, channelId, messageId });
    const context = { ...this.services, ...asker, guildId, reply };
    this.#answer(command, context, () => chat.run(message, context));
  }

  /** Settles when all that was asked so far has been answered. */
  async idle(): Promise<void> {
    await Promise.all(this.#answering);
  }

  async #complete(interaction: AutocompleteInteraction): Promise<void> {
    try {
      await interaction.respond(this.#commandFor(interaction)?.autocomplete?.(interaction, this.services) ?? []);
    } catch (error) {
      this.services.log.warn({ error }, 'could not offer choices');
    }
  }

  #commandFor(interaction: Interaction): Command | undefined {
    if (interaction.isCommand() || interaction.isAutocomplete()) {
      return this.commands.find(({ definitions }) => definitions.some(({ name }) => name === interaction.commandName));
    }
    return this.commands.find(({ name }) => name === parseCustomId(interaction.customId).command);
  }

  #languageFor(message: Message): Language {
    const { id } = message.author;
    const known = this.#languages.get(id) ?? this.services.matches.current(id)?.language;
    if (known) return known;
    // A server's locale reads English unless it has been set, so only Japanese tells us anything.
    const isJapanese = isWrittenInJapanese(message) || languageOf(message.guild?.preferredLocale) === 'ja';
    return isJapanese ? 'ja' : this.usualLanguage;
  }

  #answer(command: Command | undefined, context: Context, run: () => Promise<void>): void {
    const log = context.log.child({ command: command?.name });
    const answering = answer({ ...context, log }, run).finally(() => this.#answering.delete(answering));
    this.#answering.add(answering);
  }
}

async function runInteraction(command: Command | undefined, interaction: RepliableInteraction, context: Context) {
  if (command?.slash && interaction.isChatInputCommand()) return command.slash(interaction, context);
  if (command?.messageMenu && interaction.isMessageContextMenuCommand())
    return command.messageMenu(interaction, context);
  if (command?.button && interaction.isButton()) return command.button(interaction, context);
  if (command?.select && interaction.isStringSelectMenu()) return command.select(interaction, context);
  if (command?.modal && interaction.isModalSubmit()) return command.modal(interaction, context);
  throw new Refusal('unknown-command', {
    en: "That belongs to another version of Kiryoku. See /help for this one's commands.",
    ja: 'これは別のバージョンの Kiryoku の機能です。使えるコマンドは /help でご確認ください。',
  });
}
