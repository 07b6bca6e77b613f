// How the run of release 1.0's tests differs from the release's own. See run.mjs for the format.
import { sharedEdits } from './shared.mjs';

export const COMMIT = '8c015011640d8526785ab98a7cc17220989eba63';

export const WRONG = {};

export const NOT_PUBLIC = {
  'the docs link only to files and headings that exist': 'runs none of the package',
  'the docs show what the command really prints': 'holds the old manual to the command',
  'the package packs only the library, its types, the README and the licence':
    'pins the names of private files',
  'the package depends on what it uses, and uses what it depends on': 'reads private files',
  'the declarations have no any': 'reads private files',
};

export const PRIVATE_FILES = {};

export const edits = (manifest) => [
  ...sharedEdits(manifest),
  // Middleware now adds the state that it declares. Only a handler can still lack some.
  {
    file: 'test/types/cases/apps.ts',
    from: 'app.use(demanding);',
    to: "app.get('x', demanding);",
  },
];
