import {
  ChannelType,
  type Client,
  type Interaction,
  type Message,
  OAuth2Scopes,
  PermissionsBitField,
  type PermissionsString,
  Routes,
} from 'discord.js';
import { type Localized, localize, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { within } from '../shared/time.ts';
import { isHidden } from './discord-errors.ts';

const NAMES = TEXT.permissions.names satisfies Partial<Record<PermissionsString, Localized>>;

type Permission = keyof typeof NAMES;

const NEEDED_TO_POST = Object.keys(NAMES) as Permission[];

export function inviteLink(applicationId: string): string {
  const query = new URLSearchParams({
    client_id: applicationId,
    permissions: String(PermissionsBitField.resolve([...NEEDED_TO_POST, 'ReadMessageHistory', 'CreatePublicThreads'])),
    scope: `${OAuth2Scopes.Bot} ${OAuth2Scopes.ApplicationsCommands}`,
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}

export function missingPermissions(missing = NEEDED_TO_POST, instead = TEXT.permissions.useRate): Refusal {
  const names = localize((language) => missing.map((permission) => NAMES[permission][language]));
  return new Refusal('missing-permissions', TEXT.permissions.missing(names, instead));
}

function lacking(granted: Readonly<PermissionsBitField> | null, isThread: boolean): Permission[] {
  const unused = isThread ? 'SendMessages' : 'SendMessagesInThreads';
  return NEEDED_TO_POST.filter((permission) => permission !== unused && granted?.has(permission) === false);
}

/** Checked in advance, because without Embed Links Discord drops a report's contents and reports no error. */
export function checkCanAnswer(message: Message): void {
  if (!message.inGuild()) return;
  const missing = lacking(message.channel.permissionsFor(message.client.user.id), message.channel.isThread());
  if (missing.length > 0) throw missingPermissions(missing);
}

/** Half of the time in which an interaction must be acknowledged. */
const LOOK_MS = 1500;

/**
 * Members can use commands in a private thread that the bot is not in, but it can neither post there nor join.
 * Neither its permissions nor the cache show that, so Discord is asked. Without a clear answer, this gives false.
 */
export async function isShutOut(client: Client, channelId: string): Promise<boolean> {
  const cached = client.channels.cache.get(channelId);
  if (cached && cached.type !== ChannelType.PrivateThread) return false;
  const deadline = { milliseconds: LOOK_MS, late: () => new Error('timed out'), signals: [] };
  return within(deadline, () => client.rest.get(Routes.channel(channelId))).then(() => false, isHidden);
}

const notInThread = (instead: Localized) => new Refusal('not-in-thread', TEXT.permissions.notInThread(instead));

export const canOpenThread = ({ appPermissions }: Interaction): boolean =>
  appPermissions.has('CreatePublicThreads') && lacking(appPermissions, true).length === 0;

/** A match outlives any interaction, so the bot must be able to post ordinary messages in its channel. */
export async function checkCanHost({ client, guildId, appPermissions, channel }: Interaction): Promise<void> {
  const missing = guildId ? lacking(appPermissions, channel?.isThread() ?? false) : [];
  if (missing.length > 0) throw missingPermissions(missing, TEXT.permissions.playInDirectMessage);
  if (channel && (await isShutOut(client, channel.id))) throw notInThread(TEXT.permissions.playInDirectMessage);
}

/** A button can outlive the user install that posted it, in a server whose data would never be erased. */
export function checkInstalled({ guildId, authorizingIntegrationOwners: owners }: Interaction): void {
  if (guildId && owners.userId && !owners.guildId) throw new Refusal('not-installed', TEXT.permissions.notInstalled);
}

/** The server's id, for a command that means nothing elsewhere. */
export function checkInServer({ guildId }: Interaction): string {
  if (guildId) return guildId;
  throw new Refusal('not-in-server', TEXT.permissions.notInServer);
}

/** The server's id, if the member may change its settings. */
export function checkManagesServer(interaction: Interaction): string {
  const guildId = checkInServer(interaction);
  if (interaction.memberPermissions?.has('ManageGuild')) return guildId;
  throw new Refusal('not-a-manager', TEXT.permissions.notAManager);
}

/** The channel for a weekly post. It refuses if the bot could not post the tables there. */
export async function postingChannel(client: Client<true>, channelId: string) {
  const channel = await client.channels.fetch(channelId);
  const instead = TEXT.permissions.chooseAnotherChannel;
  if (!channel?.isSendable() || channel.isDMBased()) throw missingPermissions(undefined, instead);
  const missing = lacking(channel.permissionsFor(client.user.id), channel.isThread());
  if (missing.length > 0) throw missingPermissions(missing, instead);
  if (await isShutOut(client, channelId)) throw notInThread(instead);
  return channel;
}
