/** The order of imports that docs/architecture.md draws. `npm run lint` enforces it, for types too. */

/** Lowest first. A folder imports only from the rows before its own. */
const STAGES = [
  ['text', 'kernels'],
  ['image'],
  ['trust'],
  ['watermark'],
  ['provenance'],
  ['compare'],
  ['captioner'],
  ['pipeline'],
  ['node', 'extension'],
];

/** The same for the folders of src/extension. */
const FEATURES = [
  ['base'],
  ['page', 'trust'],
  ['engine'],
  ['result', 'captioner'],
  ['extractor', 'picking'],
  ['credentials', 'original'],
  ['report', 'next-steps'],
  ['check-view', 'sealing', 'settings'],
  ['history'],
  ['check'],
  ['audit', 'welcome'],
  ['menu', 'popup'],
];

function oneWay(root, rows) {
  const inAny = (folders) => `^${root}/(${folders.join('|')})/`;
  const listed = {
    name: 'unlisted-folder',
    comment: 'Give the new folder its row in .dependency-cruiser.js.',
    severity: 'error',
    from: {},
    to: { path: `^${root}/[^/]+/`, pathNot: inAny(rows.flat()) },
  };
  const ordered = rows.flatMap((row, index) =>
    row.map((folder) => ({
      name: `${folder}-imports-only-earlier-rows`,
      severity: 'error',
      from: { path: inAny([folder]) },
      to: { path: `^${root}/[^/]+/`, pathNot: inAny([folder, ...rows.slice(0, index).flat()]) },
    })),
  );
  return [listed, ...ordered];
}

export default {
  forbidden: [
    ...oneWay('src', STAGES),
    ...oneWay('src/extension', FEATURES),
    {
      name: 'source-stands-alone',
      severity: 'error',
      from: { path: '^src/' },
      to: { path: '^(test|scripts|entrypoints)/' },
    },
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^(src|test|scripts|entrypoints)/' },
};
