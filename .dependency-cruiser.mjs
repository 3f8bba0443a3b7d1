// The import rules that docs/code.md describes.

/** A folder of src/ may import only from those before it. */
const ORDER =
  'locales shared shogi kifu links usi engine analysis play store club views web bot commands app cli'.split(' ');

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const inFolders = (folders) => `^src/(${folders.join('|')})/`;

export default {
  forbidden: [
    ...ORDER.slice(0, -1).map((folder, index) =>
      forbid(
        `${folder}-imports-a-later-folder`,
        { path: inFolders([folder]) },
        { path: inFolders(ORDER.slice(index + 1)) },
      ),
    ),
    forbid('folder-has-no-place-in-the-order', {}, { path: '^src/', pathNot: inFolders(ORDER) }),
    forbid('cycle', {}, { circular: true }),
    forbid('unresolved', {}, { couldNotResolve: true }),
    forbid(
      'discord-outside-the-bot',
      { pathNot: inFolders(['bot', 'commands']) },
      { path: 'node_modules/discord\\.js/' },
    ),
    forbid('source-imports-tools-or-tests', { path: '^src/' }, { path: '^(tools|tests)/' }),
    forbid('trainer-imports-a-benchmark', { path: '^tools/(training|support)/' }, { path: '^tools/bench/' }),
  ],
  options: {
    // TypeScript 7 has no parser that a library can call. swc also sees imports of types.
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    // It cannot parse JSX, so biome.json has the page's one rule.
    exclude: { path: '^(tools/training/assembly|src/web/page)/' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
