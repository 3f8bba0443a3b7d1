// What members do. Each action takes `who`: `{ user, locale, channelId, isManager, isUserInstall }`, or `direct: true` for a direct message.
import { GatewayIntentBits, InteractionType, ApplicationCommandOptionType as OptionType } from 'discord.js';
import type { Gateway } from './gateway.ts';
import { flatten } from './limits.ts';
import { snowflake, type World } from './world.ts';

export function makeActions(world: World, gateway: Gateway, waitFor) {
  const placeOf = ({ user = world.player, direct, channelId = world.channel.id }) =>
    direct ? world.directChannel(user) : world.channelOf(channelId);

  function interact(type, data, who = {}, message = undefined) {
    const { user = world.player, locale = 'en-US' } = who;
    const channel = placeOf({ channelId: message?.channel_id, ...who });
    const id = snowflake();
    const token = `token-${id}`;
    const state = { type, channelId: channel.id, sentAt: Date.now(), source: world.messages.get(message?.id) };
    world.interactions.set(token, state);
    const where = channel.guild_id
      ? { context: 0, guild_id: world.guildId, guild_locale: 'en-US', member: world.member(user, who.isManager) }
      : { context: 1, user };
    gateway.dispatch('INTERACTION_CREATE', {
      ...{ id, token, type, data, message, locale, channel, ...where },
      version: 1,
      application_id: world.bot.id,
      channel_id: channel.id,
      app_permissions: world.permissions,
      entitlements: [],
      authorizing_integration_owners: who.isUserInstall ? { 1: user.id } : { 0: world.guildId },
      attachment_size_limit: 10 << 20,
    });
    const request = (pattern, accepts = () => true) =>
      waitFor((each) => each.path.includes(token) && pattern.test(each.line) && accepts(each));
    return {
      callback: () => request(/\/callback$/),
      edit: (accepts) => request(/^PATCH /, accepts),
      followUp: () => request(/^POST \/webhooks/),
      deletion: () => request(/^DELETE /),
      /** As if its 3 seconds, or once acknowledged its 15 minutes, had passed. */
      expire: () => void Object.assign(state, { isExpired: true }),
      get message() {
        return state.original;
      },
    };
  }

  /** Options are typed as the bot registered them. An attachment is `{ name, data }`; a user is from `makeUser`; a channel is its id. */
  function commandData(fullName, values, focused) {
    const [name, ...subcommands] = fullName.split(' ');
    let declared = world.commands.find((each) => each.type === 1 && each.name === name);
    const data = { id: declared?.id, type: 1, name, resolved: { users: {}, attachments: {}, channels: {} } };
    let target = data;
    for (const subcommand of subcommands) {
      declared = declared?.options?.find((option) => option.name === subcommand);
      target.options = [{ name: subcommand, type: declared?.type }];
      target = target.options[0];
    }
    if (!declared) throw new Error(`/${fullName} is not registered`);
    target.options = Object.entries(values).map(([key, value]) => {
      const type = declared.options?.find((option) => option.name === key)?.type;
      if (!type) throw new Error(`/${fullName} has no option ${key}`);
      if (type === OptionType.Channel) data.resolved.channels[value] = world.channelOf(value);
      if (type !== OptionType.User && type !== OptionType.Attachment) {
        return { name: key, type, value, ...(key === focused && { focused: true }) };
      }
      const entity = type === OptionType.User ? value : world.upload(value);
      data.resolved[type === OptionType.User ? 'users' : 'attachments'][entity.id] = entity;
      return { name: key, type, value: entity.id };
    });
    return data;
  }

  /** Uses the enabled component whose label, placeholder or custom_id matches. */
  function use(message, pattern: RegExp, values, who) {
    const matches = ({ label, placeholder, custom_id }) => pattern.test(label ?? placeholder ?? custom_id);
    const found = message.components.flatMap(flatten).find((each) => each.custom_id && !each.disabled && matches(each));
    if (!found) throw new Error(`the message has no enabled component ${pattern}`);
    const data = { custom_id: found.custom_id, component_type: found.type, values };
    return interact(InteractionType.MessageComponent, data, who, message);
  }

  /** Posts a member's message, and tells the bot as far as its intents allow. */
  function say(content, { files = [], replyTo, forward, ...who } = {}) {
    const { id: channelId, type, guild_id } = placeOf(who);
    const source = replyTo ?? forward;
    const message_reference = source && { message_id: source.id, type: forward ? 1 : 0 };
    const message = world.post(channelId, { content, message_reference }, files, who.user ?? world.player);
    if (content.includes(`<@${world.bot.id}>`) || replyTo?.author === world.bot) message.mentions = [world.bot];
    if (message.mentions.includes(world.bot)) world.hidden.delete(channelId);
    if (world.hidden.has(channelId)) return message;
    if (forward) message.message_snapshots = [{ message: forward }];
    if (gateway.intents & (guild_id ? GatewayIntentBits.GuildMessages : GatewayIntentBits.DirectMessages)) {
      const referenced_message = replyTo && gateway.redact(replyTo);
      gateway.dispatch('MESSAGE_CREATE', {
        ...gateway.redact(message),
        guild_id,
        channel_type: type,
        referenced_message,
      });
    }
    return message;
  }

  return {
    say,
    command: (name, values = {}, who) => interact(InteractionType.ApplicationCommand, commandData(name, values), who),
    autocomplete: (name, values, focused, who) =>
      interact(InteractionType.ApplicationCommandAutocomplete, commandData(name, values, focused), who),
    click: (message, pattern, who) => use(message, pattern, undefined, who),
    select: use,
    /** `modal` is what the bot sent; `texts` fill its inputs in order; `message` has the button that opened it. */
    submitModal(modal, texts, who, message?) {
      const components = modal.components.map(({ type, component }, index) => ({
        type,
        component: { type: component.type, custom_id: component.custom_id, value: texts[index] },
      }));
      return interact(InteractionType.ModalSubmit, { custom_id: modal.custom_id, components }, who, message);
    },
    messageCommand(name, target, who) {
      const command = world.commands.find((each) => each.type === 3 && each.name === name);
      if (!command) throw new Error(`${name} is not registered`);
      const data = {
        id: command.id,
        type: 3,
        name,
        target_id: target.id,
        resolved: { messages: { [target.id]: target } },
      };
      return interact(InteractionType.ApplicationCommand, data, who);
    },
  };
}
