// The edits that the tests of every release need.

/** Warnings that a release did not give. The tests fail on any warning, but a program goes on. */
const LATER_WARNINGS =
  /subdomainOffset|is async, so requests|cannot find (the folder|its fallback)/;

export const sharedEdits = ({ bin }) => [
  // The command is wherever the manifest says.
  { file: 'test/support/processes.ts', from: 'dist/cli/main.js', to: bin.orion },
  { file: 'test/support/project.ts', from: 'dist/cli/main.js', to: bin.orion },
  // Every export of the release must remain, but there may be more.
  { file: 'test/package/package.test.ts', from: '.to.have.members(', to: '.to.include.members(' },
  {
    file: 'test/support/hosts.ts',
    from: 'throw warning;',
    to: `if (!${LATER_WARNINGS}.test(warning.message)) throw warning;`,
  },
];
