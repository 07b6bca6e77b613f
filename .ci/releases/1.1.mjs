// How the run of release 1.1's tests differs from the release's own. See run.mjs for the format.

export const COMMIT = '9e348a5cb5ca2dddd2f18b798a7f0fcafe7dabdd';

const SKIPS_GUARDS =
  "required the drop-in to skip middleware for another spelling of a route's path";

export const WRONG = {
  'koa-orion/router, beside @koa/router matches the same layers, whatever is declared or edited between requests':
    SKIPS_GUARDS,
  'koa-orion/router, beside @koa/router runs the same middleware and gives the same answers':
    SKIPS_GUARDS,
};

export const NOT_PUBLIC = {
  'the docs link only to files and headings that exist': 'runs none of the package',
  'the docs show what the command really prints': 'compares the old manual with the command',
  'the package packs only the library, its types, the README and the licence':
    'pins the names of private files',
  'the package depends on what it uses, and uses what it depends on': 'reads private files',
  'the declarations have no any': 'reads private files',
  'the first body of a response, on * has its type set without a look-up, *':
    "pins a private shortcut around Koa's body setter, and not a response",
};

export const PRIVATE_FILES = {
  'test/cli/helpers-properties.test.ts': 'imports the private modules behind `orion helpers`',
};

export const edits = ({ bin }) => [
  // The command is wherever the manifest says.
  { file: 'test/support/processes.ts', from: 'dist/cli/main.js', to: bin.orion },
  { file: 'test/support/project.ts', from: 'dist/cli/main.js', to: bin.orion },
  // Every export of the release must remain, but there may be more.
  { file: 'test/package/package.test.ts', from: '.to.have.members(', to: '.to.include.members(' },
  // The samples serve a folder that the test never created, and `static` now warns about that.
  {
    file: 'test/docs/docs.test.ts',
    from: "'run.mjs':",
    to: "'dist/assets/.keep': '', 'dist/index.html': '', 'run.mjs':",
  },
  // The test imitates a callback from a connection pool. `exit` does not do that: it is middleware
  // leaving a store on purpose, which now lasts as it does in Express. So use a foreign context.
  {
    file: 'test/hosts/express/from-express.test.ts',
    from: 'defer(() => (outer.disable(), inner.disable()));',
    to: 'defer(() => (outer.disable(), inner.disable())); const pool = AsyncLocalStorage.snapshot();',
  },
  {
    file: 'test/hosts/express/from-express.test.ts',
    from: 'outer.exit(() => setImmediate(next))',
    to: 'pool(() => setImmediate(next))',
  },
];
