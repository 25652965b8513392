import type { IRegularForbiddenRuleType as Rule } from 'dependency-cruiser';

const SHARED = ['core', 'gl', 'control', 'analysis', 'replay', 'questions'];

/** What each folder of the source may import, besides itself. See docs/architecture.md. */
export const MAY_IMPORT: Record<string, string[]> = {
  core: [],
  gl: ['core'],
  control: ['core'],
  analysis: ['core'],
  replay: ['core', 'gl', 'analysis'],
  questions: ['core', 'analysis', 'replay'],
  injected: ['core', 'gl', 'control'],
  extension: ['core', 'control'],
  'devtools-panel': SHARED,
  node: SHARED,
};

const inFolders = (folders: string[]): string => `^(${folders.join('|')})/`;
const rule = (name: string, from: Rule['from'], to: Rule['to']): Rule => ({
  name,
  severity: 'error',
  from,
  to,
});

export const FORBIDDEN: Rule[] = [
  ...Object.entries(MAY_IMPORT).map(([folder, others]) =>
    rule(
      `${folder}-imports-only-${others.join('-and-') || 'itself'}`,
      { path: inFolders([folder]) },
      { dependencyTypes: ['local'], pathNot: [inFolders([folder, ...others]), '^package\\.json$'] },
    ),
  ),
  rule(
    'node-api-only-in-node',
    { path: inFolders(Object.keys(MAY_IMPORT).filter((folder) => folder !== 'node')) },
    { dependencyTypes: ['core'] },
  ),
  rule(
    'extension-api-only-in-the-extension',
    { pathNot: inFolders(['extension', 'devtools-panel/shells/devtools']) },
    { path: 'webextension-polyfill' },
  ),
  rule('no-test-imports-a-test', {}, { path: '\\.(spec|test)\\.ts$' }),
  rule('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  // These exist only after a build, inside Firefox, or once the Firefox tests have installed their driver.
  rule('resolvable', {}, { couldNotResolve: true, pathNot: '^(virtual:|gltape$|devtools/client/|puppeteer-core$)' }),
];
