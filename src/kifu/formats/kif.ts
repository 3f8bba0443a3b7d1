import { kakinokiToMetadataKey } from 'tsshogi';
import { handicapSfen } from '../handicaps.ts';
import { fieldOf } from '../headers.ts';
import { diagramSteps } from './diagram.ts';
import type { Entry } from './entry.ts';
import type { Line } from './lines.ts';
import { moveListEntries } from './move-list.ts';
import { unflattenKif } from './unflatten.ts';
import { usenEntries } from './usen.ts';

const MOVE_HEADING = /手数 ?[-ー─]{2,40} ?指し?手/;
const HEADING_ALONE = new RegExp(`^${MOVE_HEADING.source}[-ー─ ]*(?:消費時間[-ー─ ]*)?$`);
const VARIATION = /^変化 ?: *\d/;
/** Words may come before the key, as when a record is pasted straight after a greeting. */
const HEADER = /^(?:[^:]{0,200}[^\p{L}\p{N}:])?(\p{L}[\p{L}\p{N}]{0,20})( *:)/u;
const TAG = /^\[(\w{1,20}) +"(.*)"\]$/;
const PAIRING = /^[▲☗] ?([^\d同△☖][^△☖]{0,40}?)(?: (?:vs\.?|対|-))? ?[△☖] ?([^\d同].{0,40})$/di;

export const hasMoveHeading = (lines: readonly Line[]): boolean =>
  lines.some(({ folded }) => MOVE_HEADING.test(folded));

/** KIF, KI2, and moves typed with or without headers: people mix them, so they are one format here. */
export function* kifEntries(input: readonly Line[]): Generator<Entry> {
  const isIntact = input.some(({ folded }) => HEADING_ALONE.test(folded));
  const lines = isIntact ? input : input.flatMap((line) => unflattenKif(line, input.length === 1));
  const heading = lines.findIndex(({ folded }) => HEADING_ALONE.test(folded));
  let inVariation = false;
  for (const [index, line] of lines.entries()) {
    inVariation ||= VARIATION.test(line.folded);
    // Variations run to the end of the record, so only the top of another game ends them.
    if (inVariation && !/^(?:手数 ?-|手合割|開始日時|[先下]手 ?:)/.test(line.folded)) continue;
    inVariation = false;
    yield* kifLineEntries(line, index < heading);
  }
}

export function kifLineEntries(line: Line, isAboveMoves = false): Entry[] {
  const { folded, text } = line;
  if (folded.startsWith('*')) return [{ kind: 'comment', text: text.slice(1), line: line.line }];
  if (/^[#&]/.test(folded)) return [];
  if (HEADING_ALONE.test(folded)) return [{ ...line, kind: 'heading' }];
  const steps = diagramSteps(line);
  if (steps) return steps.map((step) => ({ ...line, kind: 'setup', ...step }));
  return tagEntries(line) ?? headerEntries(line, isAboveMoves) ?? pairingEntries(line) ?? gameEntries(line);
}

/** [Sente "aoi"], as above a game in Western notation. */
function tagEntries(line: Line): Entry[] | undefined {
  const [, key, value = ''] = TAG.exec(line.text) ?? [];
  if (!key) return undefined;
  if (/^s?fen$/i.test(key)) return moveListEntries({ ...line, folded: value });
  const field = fieldOf(key);
  return field ? [{ ...line, kind: 'header', field, value }] : [];
}

function headerEntries(line: Line, isAboveMoves: boolean): Entry[] | undefined {
  const [prefix, key] = HEADER.exec(line.folded) ?? [];
  if (!prefix || !key) return undefined;
  const field = fieldOf(key);
  const isOnlyKey = prefix.startsWith(key);
  if (isOnlyKey && !field && (isAboveMoves || kakinokiToMetadataKey(key) || /^[先後上下]手./.test(key))) return [];
  // "My game: 7g7f 3c3d" is no header, and neither is a line of moves that ends in "result: 1-0".
  const scanned = field && isOnlyKey ? [] : gameEntries(line);
  const moves = scanned.filter(({ kind }) => kind === 'move').length;
  const opensOrEndsWithMove = scanned[0]?.kind === 'move' || scanned.at(-1)?.kind === 'move';
  if (moves > 1 || opensOrEndsWithMove || scanned.some(({ kind }) => kind === 'setup')) return scanned;
  if (field) return [{ ...line, kind: 'header', field, value: line.text.slice(prefix.length) }];
  return isOnlyKey ? [] : scanned;
}

/** ▲aoi △ren */
function pairingEntries(line: Line): Entry[] | undefined {
  const [, black, white] = PAIRING.exec(line.folded)?.indices ?? [];
  if (!black || !white || moveListEntries(line).some(({ kind }) => kind !== 'words')) return undefined;
  return [
    { ...line, kind: 'header', field: 'black', value: line.text.slice(...black) },
    { ...line, kind: 'header', field: 'white', value: line.text.slice(...white) },
  ];
}

function gameEntries(line: Line): Entry[] {
  const entries = usenEntries(line) ?? moveListEntries(line);
  const [first, ...rest] = entries;
  const isTalk = entries.some((entry) => entry.kind === 'move' && entry.inTalk);
  if (line.isAside && isTalk) return [];
  const handicap = first?.kind === 'words' ? /^[^ :]{1,5}落ち?/.exec(first.text)?.[0] : undefined;
  if (handicap && handicapSfen(handicap))
    return [{ ...line, kind: 'header', field: 'handicap', value: handicap }, ...rest];
  return line.isAside ? entries.filter(({ kind }) => kind !== 'words') : entries;
}
