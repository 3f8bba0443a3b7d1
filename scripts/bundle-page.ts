// Bundles the web page into dist/page/, with a stylesheet of piece pictures for each set.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { Color, Piece, pieceTypes } from 'tsshogi';
import { SIDES } from '../src/shogi/game.ts';
import { pieceSvg } from '../src/views/images/pieces.ts';
import { ASSETS, LOOKS, ROLES, sheetOf } from '../src/web/document.ts';

const NOTICE = `/*! Kiryoku, free software under the GNU GPL, version 3 or later. It includes shogiground (GPL-3.0-or-later,
by Thibault Duplessis and WandererXII) and Preact (MIT, copyright Jason Miller). */`;

buildSync({
  entryPoints: [
    { in: 'src/web/page/main.tsx', out: 'page' },
    { in: 'src/web/page/page.css', out: 'page' },
  ],
  outdir: ASSETS,
  bundle: true,
  minify: true,
  target: ['chrome110', 'firefox115', 'safari16.4'],
  banner: { js: NOTICE },
  logLevel: 'warning',
});

/** A tenth of a unit is under a tenth of a pixel on a phone. */
function dataUrlOf(svg: string): string {
  const small = svg
    .replace(/<\?xml.*?>|\n\s*/g, '')
    .replace(/ d="[^"]*"/g, (path) => path.replace(/-?\d+\.\d+(e-\d+)?/g, (number) => `${+Number(number).toFixed(1)}`));
  return `data:image/svg+xml,${small.replaceAll('"', "'").replace(/[#<>%]/g, encodeURIComponent)}`;
}

for (const [name, look] of new Map(LOOKS.map((look) => [sheetOf(look), look]))) {
  const rules = pieceTypes.flatMap((type) =>
    SIDES.flatMap((viewpoint) =>
      Object.entries({ sente: Color.BLACK, gote: Color.WHITE }).map(([colour, side]) => {
        const picture = dataUrlOf(pieceSvg(new Piece(side, type), { ...look, viewpoint }));
        return `.from-${viewpoint} .${colour}.${ROLES[type]}{background-image:url("${picture}")}\n`;
      }),
    ),
  );
  writeFileSync(join(ASSETS, name), rules.join(''));
}
