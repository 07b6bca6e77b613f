// How the run of release 1.0's tests differs from the release's own. See run.mjs for the format.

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

export const edits = ({ bin }) => [
  // The command is wherever the manifest says.
  { file: 'test/support/processes.ts', from: 'dist/cli/main.js', to: bin.orion },
  { file: 'test/support/project.ts', from: 'dist/cli/main.js', to: bin.orion },
  // `use` now adds the state that a middleware declares, as Koa's does. A route's own list does not.
  {
    file: 'test/types/cases/apps.ts',
    from: 'app.use(demanding);',
    to: "app.get('x', demanding, () => '');",
  },
  // Every export of the release must remain, but there may be more.
  { file: 'test/package/package.test.ts', from: '.to.have.members(', to: '.to.include.members(' },
];
