// Discord's documented size limits. discord.js sends plain payloads unchecked, so the stand-in checks every one.
import { ComponentType, InteractionResponseType } from 'discord.js';

const MIB = 1024 * 1024;

/** A component and all those inside it. */
export const flatten = (node) => [
  node,
  ...[...(node.components ?? []), node.component, node.accessory].filter(Boolean).flatMap(flatten),
];

function* within(what: string, value, max: number, min = 0) {
  const size = typeof value === 'number' ? value : value?.length;
  if (size > max || (size ?? 0) < min) yield `${what} is ${size}, outside ${min} to ${max}`;
}

function* checkComponents(rows = []) {
  yield* within('rows', rows, 5);
  const all = rows.flatMap(flatten);
  const ids = all.flatMap(({ custom_id }) => custom_id ?? []);
  if (new Set(ids).size < ids.length) yield 'a custom_id is repeated';
  for (const id of ids) yield* within('custom_id', id, 100, 1);
  for (const each of all) {
    if (each.type === ComponentType.ActionRow) yield* within('row', each.components, 5, 1);
    yield* within('label', each.label, each.type === ComponentType.Button ? 80 : 45);
    yield* within('description', each.description, 100);
    yield* within('url', each.url, 512);
    yield* within('placeholder', each.placeholder, each.type === ComponentType.TextInput ? 100 : 150);
    yield* within('max_length', each.max_length, 4000);
    yield* within('options', each.options, 25);
    for (const option of each.options ?? []) {
      for (const key of ['label', 'value', 'description']) yield* within(`option ${key}`, option[key], 100);
    }
  }
}

function* checkEmbeds(embeds = []) {
  yield* within('embeds', embeds, 10);
  let total = 0;
  for (const { title, description, footer, author, fields = [] } of embeds) {
    yield* within('fields', fields, 25);
    const texts = [
      ['title', title, 256],
      ['description', description, 4096],
      ['footer', footer?.text, 2048],
      ['author', author?.name, 256],
      ...fields.flatMap(({ name, value }) => [
        ['field name', name, 256, 1],
        ['field value', value, 1024, 1],
      ]),
    ];
    for (const text of texts) yield* within(...text);
    total += texts.reduce((sum, [, text]) => sum + (text?.length ?? 0), 0);
  }
  yield* within('all embeds', total, 6000);
}

function* checkMessage({ content, embeds, components, attachments, nonce }, files) {
  yield* within('content', content, 2000);
  yield* within('nonce', nonce, 25);
  yield* checkEmbeds(embeds);
  yield* checkComponents(components);
  yield* within('files', files, 10);
  for (const { data } of files) yield* within('file', data, 10 * MIB);
  const bytes = files.reduce((sum, { data }) => sum + data.length, 0);
  yield* within('all files', bytes, 25 * MIB);
  for (const { description } of attachments ?? []) yield* within('alt text', description, 1024);
}

function* checkDefinition(definition, isSlash = true) {
  const { name, name_localizations, description, description_localizations, options = [], choices = [] } = definition;
  for (const each of [name, ...Object.values(name_localizations ?? {})]) {
    yield* within('name', each, 32, 1);
    if (isSlash && (/[^-_\p{L}\p{N}]/u.test(each) || each !== each.toLowerCase())) yield `${each} is not a valid name`;
  }
  for (const each of [description, ...Object.values(description_localizations ?? {})]) {
    yield* within('description', each, isSlash ? 100 : 0, isSlash ? 1 : 0);
  }
  yield* within('max_length', definition.max_length, 6000);
  yield* within('options', options, 25);
  yield* checkChoices(choices);
  for (const option of options) yield* checkDefinition(option);
}

function* checkChoices(choices) {
  yield* within('choices', choices, 25);
  for (const { name } of choices) yield* within('choice', name, 100, 1);
}

function* checkRequest({ path, body, files }) {
  if (!body) return;
  if (path.endsWith('/commands')) {
    for (const command of body) yield* checkDefinition(command, (command.type ?? 1) === 1);
  } else if (path.endsWith('/threads')) {
    yield* within('thread name', body.name, 100, 1);
  } else if (!path.endsWith('/callback')) {
    yield* checkMessage(body, files);
  } else if (body.type === InteractionResponseType.Modal) {
    yield* within('title', body.data.title, 45, 1);
    yield* within('custom_id', body.data.custom_id, 100, 1);
    yield* checkComponents(body.data.components);
  } else if (body.type === InteractionResponseType.ApplicationCommandAutocompleteResult) {
    yield* checkChoices(body.data.choices);
  } else {
    yield* checkMessage(body.data ?? {}, files);
  }
}

/** Why Discord would refuse this request, if it would. */
export const complaintsAbout = (request): string[] => [...checkRequest(request)];
