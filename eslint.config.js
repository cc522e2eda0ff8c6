import { readdirSync } from 'node:fs';
import next from 'eslint-config-next/core-web-vitals';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const SOURCE = ['{app,cli,components,db,lib}/**/*.{ts,tsx}'];
const TESTS = ['**/*.test.ts'];
/**
 * The layers of lib/ and the folders of each, lowest first. A folder may import only from the folders before it,
 * types included, so no cycle between folders can form.
 */
const LAYERS = {
  base: ['core', 'text', 'time', 'files', 'json', 'tables'],
  model: ['shapes', 'graph', 'records', 'declarations', 'portfolio', 'run', 'evidence', 'rules'],
  store: ['tower', 'rows', 'history', 'access'],
  intake: ['declarations', 'evidence', 'derive', 'ingest', 'telemetry'],
  query: [
    'lineage',
    'topology',
    'buses',
    'contracts',
    'bottlenecks',
    'analytics',
    'findings',
    'triage',
    'runs',
    'provenance',
    'jobs',
    'snapshots',
  ],
  govern: ['alerts', 'contracts', 'lifecycle'],
  service: ['open', 'scan', 'check', 'upkeep', 'overview', 'remote', 'http'],
  tools: ['init', 'produce', 'demo'],
};
const LIB_FOLDERS = Object.entries(LAYERS).flatMap(([name, folders]) =>
  folders.map((folder) => `lib/${name}/${folder}`),
);

// A folder that is missing from LAYERS would escape the rule.
for (const name of readdirSync(`${import.meta.dirname}/lib`).filter(isVisible)) {
  const found = Object.hasOwn(LAYERS, name)
    ? readdirSync(`${import.meta.dirname}/lib/${name}`)
        .filter(isVisible)
        .map((folder) => `lib/${name}/${folder}`)
    : [`lib/${name}`];
  const unlisted = found.find((path) => !LIB_FOLDERS.includes(path));
  if (unlisted) throw new Error(`${unlisted} has no place in LAYERS, in eslint.config.js.`);
}

const LIB_ORDER = [
  ...LIB_FOLDERS.slice(0, -1).map((folder, at) => ({
    target: `./${folder}`,
    from: LIB_FOLDERS.slice(at + 1).map((later) => `./${later}`),
    message: `${folder} may import only from the folders before it in LAYERS, in eslint.config.js.`,
  })),
  {
    target: ['./lib/base', './lib/model'],
    from: './db',
    message: 'base and model do not know the database.',
  },
];

const PURE_HELPERS = [
  'base/core/vocabulary',
  'base/core/collections',
  'base/time/format',
  'base/text/words',
  'base/text/path-segment',
  'model/graph/dataset-users',
  'model/graph/layout/clusters',
  'query/snapshots/describe-diff',
];

const FRAMEWORK = {
  regex: '^(react|react-dom|next)(/|$)',
  message: 'lib and db also run in the CLI, without React or Next.',
};

const SERVER_SIDE_LIB = {
  regex: `^(@/|(\\.\\./)+)lib/(?!(${PURE_HELPERS.join('|')})$)`,
  allowTypeImports: true,
  message: `Components run in the browser: from lib they take types, and ${PURE_HELPERS.join(', ')}.`,
};

/**
 * @param {string} name
 * @returns {boolean}
 */
function isVisible(name) {
  return !name.startsWith('.');
}

/**
 * @param {string} folder
 * @param {string[]} closedFolders Top-level folders that this one may not import.
 * @param {object[]} patterns
 * @param {object[]} innerZones Limits on imports within the folder.
 * @returns {import('eslint').Linter.Config}
 */
function layer(folder, closedFolders, patterns = [], innerZones = []) {
  const zones = [...closedFolders, 'e2e', 'scripts', 'test'].map((closed) => ({
    target: `./${folder}`,
    from: `./${closed}`,
    message: 'Imports run from app and cli to lib, and from lib to db.',
  }));
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    ignores: TESTS,
    rules: {
      'import/no-restricted-paths': [
        'error',
        { basePath: import.meta.dirname, zones: [...zones, ...innerZones] },
      ],
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
    },
  };
}

export default defineConfig(
  globalIgnores(['.next/', '.next-*/', 'dist/', 'playwright-report/', 'test-results/', 'next-env.d.ts']),
  next,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: SOURCE,
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: { attributes: false } }],
    },
  },
  {
    // Playwright's fixtures call a function named `use`, which is not React's.
    files: ['e2e/**', 'test/**'],
    rules: { 'react-hooks/rules-of-hooks': 'off' },
  },
  layer('app', ['cli', 'db']),
  layer('cli', ['app', 'components', 'db']),
  layer('components', ['app', 'cli', 'db'], [SERVER_SIDE_LIB]),
  layer('lib', ['app', 'cli', 'components'], [FRAMEWORK], LIB_ORDER),
  layer('db', ['app', 'cli', 'components', 'lib'], [FRAMEWORK]),
);
