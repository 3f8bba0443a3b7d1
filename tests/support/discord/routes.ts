import { InteractionResponseType as Callback, ChannelType, MessageFlags } from 'discord.js';
import type { Gateway } from './gateway.ts';
import { ApiError, makeUser, snowflake, type World } from './world.ts';

const ACKNOWLEDGE_MS = 3000;

/** The REST API: a pattern for "METHOD /path", and what answers it, given the request and the pattern's groups. */
export function makeRoutes(world: World, gateway: Gateway) {
  function callback({ body: { type, data }, files, query }, id, token) {
    const state = world.interactions.get(token);
    if (state?.acknowledgedAt) throw new ApiError(400, 40060, 'Interaction has already been acknowledged.');
    if (!state || state.isExpired || Date.now() - state.sentAt > ACKNOWLEDGE_MS) {
      throw new ApiError(404, 10062, 'Unknown interaction');
    }
    state.acknowledgedAt = Date.now();
    if (type === Callback.ChannelMessageWithSource || type === Callback.DeferredChannelMessageWithSource) {
      state.original = world.post(state.channelId, data, files);
    }
    if (type === Callback.DeferredChannelMessageWithSource) state.original.flags |= MessageFlags.Loading;
    if (type === Callback.DeferredMessageUpdate || type === Callback.UpdateMessage) state.original = state.source;
    if (type === Callback.UpdateMessage) world.edit(state.original, data, files);
    if (query.with_response !== 'true') return undefined;
    return {
      interaction: { id, type: state.type, response_message_id: state.original?.id },
      resource: { type, message: state.original },
    };
  }

  function webhook(token) {
    const state = world.interactions.get(token);
    if (!state?.acknowledgedAt) throw new ApiError(404, 10015, 'Unknown Webhook');
    if (state.isExpired) throw new ApiError(401, 50027, 'Invalid Webhook Token');
    return state;
  }

  function followUp({ body, files }, token) {
    const { original, channelId } = webhook(token);
    const isPlaceholder = world.messages.get(original?.id)?.flags & MessageFlags.Loading;
    return isPlaceholder ? world.edit(original, body, files) : world.post(channelId, body, files);
  }

  const byNonce = new Map();

  function postMessage({ body, files }, channelId) {
    const earlier = body.enforce_nonce && world.messages.get(byNonce.get(body.nonce));
    const message = earlier || world.post(world.channelOf(channelId).id, body, files);
    if (body.nonce) byNonce.set(body.nonce, message.id);
    return message;
  }

  /** Newest first. */
  function history({ query }, channelId) {
    const isListed = ({ channel_id, flags }) => channel_id === channelId && !(flags & MessageFlags.Ephemeral);
    const messages = [...world.messages.values()].filter(isListed).reverse();
    return messages.slice(0, query.limit ?? 50).map((message) => gateway.redact(message));
  }

  function onMessage({ method, body, files }, id) {
    const message = world.messages.get(id);
    if (!message) throw new ApiError(404, 10008, 'Unknown Message');
    if (method === 'DELETE') return void world.messages.delete(id);
    return method === 'PATCH' ? world.edit(message, body, files) : gateway.redact(message);
  }

  function onWebhookMessage(request, token, id) {
    const { original } = webhook(token);
    return onMessage(request, id === '@original' ? original?.id : id);
  }

  function startThread({ body }, parentId, id = snowflake()) {
    const thread = {
      id,
      type: body.type ?? ChannelType.PublicThread,
      guild_id: world.guildId,
      parent_id: parentId,
      owner_id: world.bot.id,
      name: body.name,
      thread_metadata: {
        archived: false,
        locked: false,
        auto_archive_duration: 1440,
        archive_timestamp: new Date().toISOString(),
      },
    };
    world.channels.set(id, thread);
    gateway.dispatch('THREAD_CREATE', { ...thread, newly_created: true });
    return thread;
  }

  function register({ body }) {
    const application_id = world.bot.id;
    world.commands = body.map((command) => ({ type: 1, ...command, id: snowflake(), application_id, version: '1' }));
    return world.commands;
  }

  const session_start_limit = { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: gateway.shards };

  return [
    [/^GET \/gateway\/bot$/, () => ({ url: gateway.url, shards: gateway.shards, session_start_limit })],
    [/^PUT \/applications\/\d+(?:\/guilds\/\d+)?\/commands$/, register],
    [/^POST \/interactions\/(\d+)\/([^/]+)\/callback$/, callback],
    [/^POST \/webhooks\/\d+\/([^/]+)$/, followUp],
    [/^\w+ \/webhooks\/\d+\/([^/]+)\/messages\/(@original|\d+)$/, onWebhookMessage],
    [
      /^POST \/users\/@me\/channels$/,
      ({ body }) => world.directChannel({ ...makeUser('member'), id: body.recipient_id }),
    ],
    [/^GET \/channels\/(\d+)$/, (_, id) => world.channelOf(id)],
    [/^POST \/channels\/(\d+)\/messages$/, postMessage],
    [/^GET \/channels\/(\d+)\/messages$/, history],
    [/^\w+ \/channels\/\d+\/messages\/(\d+)$/, onMessage],
    [/^POST \/channels\/(\d+)(?:\/messages\/(\d+))?\/threads$/, startThread],
  ] as const;
}
