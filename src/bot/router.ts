import type { AutocompleteInteraction, Interaction, Message, RepliableInteraction } from 'discord.js';
import { LRUCache } from 'lru-cache';
import { readerFor, settingsOf } from '../club/members.ts';
import { type Language, languageOf, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { readerOf } from '../shogi/notation.ts';
import { isWrittenInJapanese } from './chat.ts';
import { type Command, type Context, parseCustomId, type Services } from './command.ts';
import { MAX_CHOICES } from './components.ts';
import { isNotPermitted, isUnanswerable, sendPastFilters } from './discord-errors.ts';
import { checkInstalled, missingPermissions } from './permissions.ts';
import type { Placeholders } from './placeholders.ts';
import { plainTextWithin } from './plain-text.ts';
import type { RateLimiter } from './rate-limiter.ts';
import { ChannelReply, InteractionReply, type OnPlaceholder, type Reply } from './reply.ts';

/** This command handles every move and button of a match, so it has the higher rate limit. */
const MOVE_COMMAND = 'move';
/** After a refusal in chat, more are not sent for this long, so that a flood of messages does not cause another. */
const QUIET_AFTER_REFUSAL_MS = 10_000;
/** Discord's 2,000 characters, less room for a mention. */
const MAX_ERROR_LENGTH = 1900;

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
      const choices = await this.#commandFor(interaction)?.autocomplete?.(interaction, { ...this.services, ...reader });
      await interaction.respond(choices?.slice(0, MAX_CHOICES) ?? []);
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
    const known = this.#languages.get(id) ?? this.services.matches.playing(id)[0]?.language;
    if (known) return known;
    // A server's locale reads English unless it has been set, so only another language tells us anything.
    const serverLanguage = languageOf(message.guild?.preferredLocale);
    if (isWrittenInJapanese(message)) return 'ja';
    return serverLanguage === 'en' ? this.options.usualLanguage : serverLanguage;
  }

  /** If the bot is stopping or a rate limit is reached, a handler that throws the refusal. */
  #refusalOf(command: Command | undefined, memberId: string, guildId: string | null): Request['run'] | undefined {
    try {
      if (this.#isClosed) throw new Refusal('stopping', TEXT.bot.stopping);
      if (command?.name === MOVE_COMMAND) this.options.limiter.admitPlay(memberId);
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
      const reader = await readerFor(member, guildId, usualLanguage, this.services);
      const { language } = reader;
      const reply = replyIn(language, (placeholder) => placeholders.note(id, { ...placeholder, language }));
      const log = this.services.log.child({ command: name });
      const context = { ...this.services, ...reader, memberId, member, guildId, reply, log };
      const outcome = await catchErrors(context, () => run(context));
      this.#answering.delete(answering);
      placeholders.settle(id);
      onEnded(name, outcome, (performance.now() - startedAt) / 1000);
    });
    this.#answering.add(answering);
  }
}

async function runInteraction(command: Command | undefined, interaction: RepliableInteraction, context: Context) {
  checkInstalled(interaction);
  if (command?.slash && interaction.isChatInputCommand()) return command.slash(interaction, context);
  if (command?.messageMenu && interaction.isMessageContextMenuCommand())
    return command.messageMenu(interaction, context);
  if (command?.button && interaction.isButton()) return command.button(interaction, context);
  if (command?.select && interaction.isStringSelectMenu()) return command.select(interaction, context);
  if (command?.modal && interaction.isModalSubmit()) return command.modal(interaction, context);
  throw new Refusal('unknown-command', TEXT.bot.unknownCommand);
}

/**
 * The error boundary: runs a handler, and turns whatever it throws into a message for the member. It never throws.
 * It gives the outcome: `ok`, `late`, `failed` or a refusal's code.
 */
async function catchErrors({ reply, language, log }: Context, run: () => Promise<void>): Promise<string> {
  const started = performance.now();
  try {
    await run();
    log.info({ ms: Math.round(performance.now() - started) }, 'answered');
    return 'ok';
  } catch (thrown) {
    if (isUnanswerable(thrown)) {
      log.warn({ error: thrown }, 'too late to answer, or another copy of the bot did');
      return 'late';
    }
    const error = isNotPermitted(thrown) ? missingPermissions() : thrown;
    if (error instanceof Refusal) log.info({ code: error.code }, 'refused');
    else log.error({ error }, 'failed');

    const text = error instanceof Refusal ? error.text : TEXT.bot.apology;
    await sendPastFilters(
      () => reply.showError(plainTextWithin(text[language], MAX_ERROR_LENGTH)),
      () => reply.showError(TEXT.bot.errorBlocked[language]),
    ).catch((error) => log.warn({ error }, 'could not tell the member'));
    return error instanceof Refusal ? error.code : 'failed';
  }
}
