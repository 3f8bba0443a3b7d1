// What the stand-in knows: one server, its channels, their messages and files.
import { ChannelType, MessageFlags, PermissionsBitField, SnowflakeUtil } from 'discord.js';

const PERMISSIONS = [
  'ViewChannel',
  'SendMessages',
  'EmbedLinks',
  'AttachFiles',
  'ReadMessageHistory',
  'UseApplicationCommands',
  'CreatePublicThreads',
  'SendMessagesInThreads',
] as const;

export const snowflake = () => String(SnowflakeUtil.generate());

export const makeUser = (username: string) => ({
  id: snowflake(),
  username,
  global_name: username,
  discriminator: '0',
  avatar: null,
});

export class ApiError extends Error {
  readonly body: object;

  constructor(
    readonly status: number,
    code: number,
    message: string,
    readonly retryAfter = 0.1,
  ) {
    super(message);
    this.body = { code, message };
  }
}

export class World {
  readonly token = 'stand-in-token';
  readonly bot = { ...makeUser('bot'), bot: true };
  readonly player = makeUser('player');
  readonly guildId = snowflake();
  readonly channel = {
    id: snowflake(),
    type: ChannelType.GuildText,
    guild_id: this.guildId,
    name: 'shogi',
    position: 0,
    permission_overwrites: [],
  };
  readonly channels = new Map([[this.channel.id, this.channel]]);
  /** The ids of the private threads that the bot is not in. */
  readonly hidden = new Set<string>();
  readonly messages = new Map();
  /** By token. */
  readonly interactions = new Map();
  /** By URL. */
  readonly blobs = new Map<string, Buffer>();
  readonly permissions = String(PermissionsBitField.resolve(PERMISSIONS));
  commands = [];

  constructor(readonly origin: string) {}

  member(user, isManager = false) {
    const permissions = isManager
      ? String(PermissionsBitField.resolve([...PERMISSIONS, 'ManageGuild']))
      : this.permissions;
    return { user, roles: [], joined_at: new Date(0).toISOString(), flags: 0, permissions };
  }

  channelOf(id: string) {
    if (!this.channels.has(id)) throw new ApiError(404, 10003, 'Unknown Channel');
    return this.channels.get(id);
  }

  /** A member's own, to which the bot has not been added. */
  privateThread() {
    const thread = {
      id: snowflake(),
      type: ChannelType.PrivateThread,
      guild_id: this.guildId,
      parent_id: this.channel.id,
      name: 'study group',
      thread_metadata: { archived: false, locked: false, archive_timestamp: new Date().toISOString() },
    };
    this.channels.set(thread.id, thread);
    this.hidden.add(thread.id);
    return thread;
  }

  directChannel(user) {
    const known = [...this.channels.values()].find(({ recipients }) => recipients?.[0].id === user.id);
    const channel = known ?? { id: snowflake(), type: ChannelType.DM, recipients: [user] };
    this.channels.set(channel.id, channel);
    return channel;
  }

  upload({ name, data, type }, description?: string) {
    const id = snowflake();
    const url = `${this.origin}/cdn/attachments/${this.channel.id}/${id}/${encodeURIComponent(name)}`;
    const bytes = Buffer.from(data);
    this.blobs.set(url, bytes);
    return { id, filename: name, size: bytes.length, url, proxy_url: url, content_type: type, description };
  }

  /** `attachments` lists the old files that stay, by id, and describes the new ones, by index. */
  edit(message, { attachments, ...body } = {}, files = []) {
    for (const key of ['content', 'embeds', 'components']) message[key] = body[key] ?? message[key];
    message.flags = (message.flags & ~MessageFlags.Loading) | ((body.flags ?? 0) & ~MessageFlags.Ephemeral);
    const listed = (id) => attachments?.find((each) => String(each.id) === String(id));
    if (attachments) message.attachments = message.attachments.filter(({ id }) => listed(id));
    message.attachments.push(...files.map((file, index) => this.upload(file, listed(index)?.description)));
    return message;
  }

  post(channelId: string, body = {}, files = [], author = this.bot) {
    const message = {
      id: snowflake(),
      type: 0,
      channel_id: channelId,
      author,
      timestamp: new Date().toISOString(),
      content: '',
      embeds: [],
      components: [],
      attachments: [],
      mentions: [],
      mention_roles: [],
      message_reference: body.message_reference && { channel_id: channelId, ...body.message_reference },
      flags: (body.flags ?? 0) & MessageFlags.Ephemeral,
    };
    this.messages.set(message.id, message);
    return this.edit(message, body, files);
  }
}
