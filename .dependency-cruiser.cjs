/** What each folder may import, besides itself. See docs/architecture.md. */
const MAY_IMPORT = {
  core: [],
  injected: ['core'],
  replay: ['core'],
  'devtools-panel': ['core', 'replay'],
  extension: ['core'],
  cli: ['core', 'replay'],
};

const inFolders = (folders) => `^(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, others]) =>
      rule(
        `${folder}-imports-only-${others.join('-and-') || 'itself'}`,
        { path: inFolders([folder]) },
        { dependencyTypes: ['local'], pathNot: [inFolders([folder, ...others]), '^package\\.json$'] },
      ),
    ),
    rule(
      'node-only-in-the-command',
      { path: inFolders(Object.keys(MAY_IMPORT).filter((folder) => folder !== 'cli')) },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'extension-api-only-in-the-extension',
      { pathNot: inFolders(['extension', 'devtools-panel/shells/devtools']) },
      { path: 'webextension-polyfill' },
    ),
    rule('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    rule('resolvable', {}, { couldNotResolve: true, pathNot: '^virtual:' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
