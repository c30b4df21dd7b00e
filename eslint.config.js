import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, and the others that each may import. docs/architecture.md explains them. */
const LAYERS = {
  cli: ['web', 'library', 'transfer', 'wiki', 'accounts', 'store', 'markup'],
  web: ['wiki', 'files', 'accounts', 'store', 'jobs', 'markup', 'colorize', 'clhs', 'diff', 'search'],
  transfer: ['wiki', 'files', 'accounts', 'store', 'jobs', 'convert', 'markup', 'colorize', 'clhs', 'search'],
  wiki: ['convert', 'accounts', 'files', 'store', 'colorize', 'jobs', 'markup', 'clhs', 'diff', 'search'],
  accounts: ['store', 'markup'],
  convert: ['markup', 'colorize', 'clhs'],
  jobs: ['store', 'convert', 'markup', 'diff', 'search'],
  store: ['search'],
  library: ['markup'],
  markup: ['colorize', 'clhs'],
  colorize: ['clhs'],
  files: [],
  search: ['markup'],
  clhs: [],
  diff: [],
  browser: [],
};
const SQL = ['kysely', 'better-sqlite3', 'pg'];

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: 'Imports run one way.' }];
  const paths = [
    ...(layer === 'store' ? [] : SQL),
    ...(layer === 'web' || layer === 'cli' ? [] : ['fastify']),
  ];
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns, paths }] } };
});

export default defineConfig(
  { ignores: ['dist', 'data', 'test/fixtures'] },
  js.configs.recommended,
  // Control characters are input that the wiki has to recognise.
  { languageOptions: { globals: globals.node }, rules: { 'no-control-regex': 'off' } },
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['src/**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
  {
    files: ['src/web/pages/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "ImportDeclaration[source.value=/\\u002Fstore\\u002F/], Identifier[name='store']",
          message: 'A page calls wiki/ and accounts/, which check the actor, and never the store.',
        },
      ],
    },
  },
  {
    // Every folder may import these, so they must not be a way round the rule above.
    files: ['src/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^\\./(?!markup/(document|escape|title))\\w+/' }] },
      ],
    },
  },
);
