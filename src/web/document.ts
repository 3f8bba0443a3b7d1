// The page's HTML: as the server sends it, and as one file with everything inside.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { escapeUTF8 } from 'entities';
import { PieceType } from 'tsshogi';
import { LANGUAGES, type Language, localize, TEXT } from '../locales/index.ts';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { PIECE_STYLES, type PieceStyle, type Reader, scriptOf } from '../shogi/notation.ts';
import type { Embedded, ReviewScreen, Words } from './protocol.ts';

/** Where scripts/bundle-page.ts puts the page. */
export const ASSETS = join(PACKAGE_ROOT, 'dist', 'page');

/** shogiground's name for each piece. */
export const ROLES: Record<PieceType, string> = {
  ...(Object.fromEntries(Object.values(PieceType).map((type) => [type, type])) as Record<PieceType, string>),
  promPawn: 'tokin',
  promLance: 'promotedlance',
  promKnight: 'promotedknight',
  promSilver: 'promotedsilver',
};

/** The stylesheet that has the pictures of a reader's pieces. */
export const sheetOf = (look: Pick<Reader, 'pieces' | 'language'>): string => `${look.pieces}-${scriptOf(look)}.css`;

export const LOOKS = LANGUAGES.flatMap((language) => PIECE_STYLES.map((pieces) => ({ pieces, language })));

function wordsIn(language: Language): Words {
  const inLanguage = <Key extends string>(texts: Record<Key, Readonly<Record<Language, string>>>) =>
    Object.fromEntries((Object.keys(texts) as Key[]).map((key) => [key, texts[key][language]])) as Record<Key, string>;
  return {
    ...inLanguage(TEXT.web.page),
    sides: inLanguage(TEXT.sides),
    pieceSets: inLanguage(TEXT.pieceSets),
    labels: inLanguage(TEXT.labels),
    language: new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language,
    flip: TEXT.buttons.flip[language],
    target: TEXT.board.target[language],
    roles: Object.fromEntries(Object.values(PieceType).map((type) => [ROLES[type], TEXT.pieces[type][language]])),
  };
}

/** With every `<` escaped, no text in it can end its element. */
const embed = (data: Embedded): string =>
  `<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;

const NO_SCRIPT = LANGUAGES.map((language) => `<p lang="${language}">${TEXT.web.needsScript[language]}</p>`).join('');

const html = (language: Language, title: string, head: string, body: string): string => `<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="referrer" content="no-referrer">
<meta name="robots" content="noindex">
${head}
<title>${escapeUTF8(title)}</title>
<link rel="icon" href="data:,">
</head>
<body>
<noscript>${NO_SCRIPT}</noscript>
<div id="page"></div>
${body}
</body>
</html>
`;

/** The pieces are `data:` pictures. Nothing else is allowed but the page's own script and styles. */
const policyOf = (scripts: string, styles: string): string =>
  `default-src 'none'; script-src ${scripts}; style-src ${styles}; img-src data:; base-uri 'none'; form-action 'none'`;

export const SERVED_POLICY = `${policyOf("'self'", "'self'")}; connect-src 'self'; frame-ancestors 'none'`;

/** The same for every link. `addressOf` gives an asset's address. */
export function servedDocument(addressOf: (name: string) => string, hasHome: boolean): string {
  const sheetsIn = (language: Language) =>
    Object.fromEntries(PIECE_STYLES.map((pieces) => [pieces, addressOf(sheetOf({ pieces, language }))]));
  const sheets = localize((language) => sheetsIn(language) as Record<PieceStyle, string>);
  return html(
    'en',
    'Kiryoku',
    `<link rel="stylesheet" href="${addressOf('page.css')}">`,
    `${embed({ words: localize(wordsIn), sheets, hasHome })}\n<script src="${addressOf('page.js')}"></script>`,
  );
}

/** A review that needs no server and no network. */
export function savedDocument(saved: ReviewScreen): string {
  const read = (name: string) => readFileSync(join(ASSETS, name), 'utf8');
  const [script, styles] = [read('page.js'), read('page.css') + read(sheetOf(saved))];
  const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = policyOf(hashOf(script), hashOf(styles));
  return html(
    saved.language,
    `▲${saved.players.black.name} △${saved.players.white.name}`,
    `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${styles}</style>`,
    `${embed({ words: localize(wordsIn), saved })}\n<script>${script}</script>`,
  );
}
