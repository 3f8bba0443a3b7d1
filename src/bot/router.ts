import type { AutocompleteInteraction, Interaction, Message, RepliableInteraction } from 'discord.js';
import { LRUCache } from 'lru-cache';
import { settingsOf } from '../club/members.ts';
import { type Language, languageOf, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { readerOf } from '../shogi/notation.ts';
import { answer } from './boundary.ts';
import { isWrittenInJapanese } from './chat.ts';
import { type Command, type Context, parseCustomId, type Services } from './command.ts';
import type { Placeholders } from './placeholders.ts';
import type { RateLimiter } from './rate-limiter.ts';
import { ChannelReply, InteractionReply, type OnPlaceholder, type Reply } from './reply.ts';

/** Its slash command, menus, buttons and chat are all of play. */
const PLAY = 'move';
/** A refusal in chat is a message too, so a flood is not answered in kind. */
const QUIET_AFTER_REFUSAL_MS = 10_000;

export interface RouterOptions {
  usualLanguage: Language;
  limiter: RateLimiter;
  placeholders: Placeholders;
  onEnded(command: string, outcome: string, seconds: number): void;
}

interface Request extends Pick<Context, 'memberId' | 'guildId'> {
  id: string;
  command: Command | undefined;
  /** Unless the member has chosen one. */
  usualLanguage: Language;
  replyIn(language: Language, onPlaceholder: OnPlaceholder): Reply;
  run(context: Context): Promise<void>;
}

/** Hands each of Discord's events to its command, and knows which are still being answered. */
export class Router {
  readonly #answering = new Set<Promise<void>>();
  /** Only interactions say what language a member uses, so it is remembered for their chat messages. */
  readonly #languages = new LRUCache<string, Language>({ max: 10_000 });
  readonly #toldToWait = new LRUCache<string, true>({ max: 10_000, ttl: QUIET_AFTER_REFUSAL_MS });
  #isClosed = false;

  constructor(
    readonly commands: readonly Command[],
    private readonly services: Services,
    private readonly options: RouterOptions,
  ) {}

  onInteraction(interaction: Interaction): void {
    if (interaction.isAutocomplete()) return void this.#complete(interaction);
    if (!interaction.isRepliable()) return;
    const { user, guildId, locale } = interaction;
    const usualLanguage = languageOf(locale);
    this.#languages.set(user.id, usualLanguage);
    const command = this.#commandFor(interaction);
    this.#answer({
      ...{ id: interaction.id, command, memberId: user.id, guildId, usualLanguage },
      replyIn: (language, onPlaceholder) =>
        new InteractionReply(interaction, (command?.failureNotice ?? TEXT.bot.failed)[language], onPlaceholder),
      run: this.#refusalOf(command, user.id, guildId) ?? ((context) => runInteraction(command, interaction, context)),
    });
  }

  onMessage(message: Message): void {
    if (message.author.bot || message.system) return;
    const command = this.commands.find(({ chat }) => chat?.accepts(message, this.services));
    const chat = command?.chat;
    if (!chat) return;
    const { id: messageId, channelId, guildId, author, client } = message;
    const memberId = author.id;
    const refusal = this.#refusalOf(command, memberId, guildId);
    if (refusal && this.#toldToWait.has(memberId)) return;
    if (refusal) this.#toldToWait.set(memberId, true);
    this.#answer({
      ...{ id: messageId, command, memberId, guildId, usualLanguage: this.#languageFor(message) },
      replyIn: (language, onPlaceholder) =>
        new ChannelReply(client, { memberId, language, channelId, messageId }, onPlaceholder),
      run: refusal ?? ((context) => chat.run(message, context)),
    });
  }

  /** Refuses all later requests, and settles when the earlier ones have been answered. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#answering);
  }

  async #complete(interaction: AutocompleteInteraction): Promise<void> {
    try {
      const reader = readerOf(await settingsOf(interaction.user.id, this.services), languageOf(interaction.locale));
      await interaction.respond(
        this.#commandFor(interaction)?.autocomplete?.(interaction, { ...this.services, ...reader }) ?? [],
      );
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
    // A server's locale reads English unless it has been set, so only another language tells us anything.
    const serverLanguage = languageOf(message.guild?.preferredLocale);
    if (isWrittenInJapanese(message)) return 'ja';
    return serverLanguage === 'en' ? this.options.usualLanguage : serverLanguage;
  }

  /** What to run in place of a request that may not go on. */
  #refusalOf(
    command: Command | undefined,
    memberId: string,
    guildId: string | null,
  ): (() => Promise<void>) | undefined {
    try {
      if (this.#isClosed) throw stopping();
      if (command?.name === PLAY) this.options.limiter.admitPlay(memberId);
      else this.options.limiter.admit(memberId, guildId);
      return undefined;
    } catch (refusal) {
      return () => Promise.reject(refusal);
    }
  }

  #answer({ id, command, memberId, guildId, usualLanguage, replyIn, run }: Request): void {
    const { placeholders, onEnded } = this.options;
    const name = command?.name ?? 'unknown';
    const startedAt = performance.now();
    const answering = settingsOf(memberId, this.services).then(async (member) => {
      const reader = readerOf(member, usualLanguage);
      const { language } = reader;
      const reply = replyIn(language, (placeholder) => placeholders.note(id, { ...placeholder, language }));
      const log = this.services.log.child({ command: name });
      const context = { ...this.services, ...reader, memberId, member, guildId, reply, log };
      const outcome = await answer(context, () => run(context));
      this.#answering.delete(answering);
      placeholders.settle(id);
      onEnded(name, outcome, (performance.now() - startedAt) / 1000);
    });
    this.#answering.add(answering);
  }
}

const stopping = () => new Refusal('stopping', TEXT.bot.stopping);

async function runInteraction(command: Command | undefined, interaction: RepliableInteraction, context: Context) {
  if (command?.slash && interaction.isChatInputCommand()) return command.slash(interaction, context);
  if (command?.messageMenu && interaction.isMessageContextMenuCommand())
    return command.messageMenu(interaction, context);
  if (command?.button && interaction.isButton()) return command.button(interaction, context);
  if (command?.select && interaction.isStringSelectMenu()) return command.select(interaction, context);
  if (command?.modal && interaction.isModalSubmit()) return command.modal(interaction, context);
  throw new Refusal('unknown-command', TEXT.bot.unknownCommand);
}
