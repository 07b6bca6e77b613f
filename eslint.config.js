import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

// Top first. A layer imports only from those below it.
const LAYERS = [
  ['cli'],
  ['index.ts', 'index.mts', 'orion.ts', 'options.ts'],
  ['dsl'],
  ['hosts'],
  ['middleware'],
  ['tools'],
  ['dispatch'],
  ['helpers'],
  ['matching'],
  ['handlers'],
  ['route'],
  ['http'],
  ['base'],
].map((names) => names.map((name) => `./lib/${name}`));

const zones = LAYERS.slice(1).map((target, above) => ({
  target,
  from: LAYERS.slice(0, above + 1).flat(),
  message: 'That is in a higher layer: see docs/architecture.md.',
}));

export default defineConfig(
  globalIgnores([
    'dist',
    'site/dist',
    'site/pages',
    'site/.vitepress/.temp',
    'site/.vitepress/cache',
    '**/orion-helpers.d.ts',
    'examples/blog/public/routes.*',
    'examples/todo/public/api.*',
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      // The compiler and the tests catch these.
      'no-undef': 'off',
      'no-restricted-syntax': [
        'error',
        { selector: 'SequenceExpression', message: 'Write separate statements.' },
      ],
      curly: ['error', 'multi-line'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['lib/**/*.{ts,mts}', 'examples/**/*.ts', 'bench/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.mts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.mts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones, basePath: import.meta.dirname }],
      'import-x/order': [
        'error',
        {
          alphabetize: { order: 'asc', caseInsensitive: true },
          named: true,
          groups: ['builtin', 'external', 'parent', 'sibling'],
        },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      // Templates and query strings take any value, as JavaScript's own do.
      '@typescript-eslint/no-base-to-string': 'off',
      // What is caught is passed on as it is.
      '@typescript-eslint/only-throw-error': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': 'off',
    },
  },
  {
    // The library is CommonJS, and loads its optional parts on first use.
    files: ['lib/**', '**/*.{cjs,cts}'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    // An empty interface is what `orion types` extends.
    files: ['typings/**'],
    rules: { '@typescript-eslint/no-empty-object-type': 'off' },
  },
);
