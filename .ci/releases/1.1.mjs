// How the run of release 1.1's tests differs from the release's own. See run.mjs for the format.
import { sharedEdits } from './shared.mjs';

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
  'the blog has up-to-date helpers for its browser script':
    'pins the text of a generated file, which an upgrade regenerates',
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

export const edits = (manifest) => [
  ...sharedEdits(manifest),
  // Middleware now adds the state that it declares. Only a handler can still lack some.
  {
    file: 'test/types/cases/apps.ts',
    from: "app.get('x', demanding, () => '');",
    to: "app.get('x', demanding);",
  },
  // Two wrong results: `1e3` was not a number, and a file that multer had stored counted for bodyLimit.
  { file: 'test/handlers/endpoint-input.test.ts', from: "'1,5', '1e3', ", to: "'1,5', " },
  {
    file: 'test/http/bodies.test.ts',
    from: `; filename="a"\\r\\n\\r\\n\${'a'.repeat(11)}`,
    to: `\\r\\n\\r\\n\${'a'.repeat(11)}`,
  },
  // The page names the file of each frame, and the library now starts from one bundle.
  { file: 'test/middleware/error-formats.test.ts', from: 'dist.middleware', to: 'dist.core' },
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
