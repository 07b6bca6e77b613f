import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../../support/cleanup.js';
import { node } from '../../support/processes.js';
import { COMPILERS } from '../../support/project.js';
import { install, INSTALLED } from './folder.js';

describe("a user's declaration files", function () {
  this.timeout(120_000);

  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    // Each by itself, as a program that has both could name a type through the other's entry.
    for (const extension of ['mts', 'cts']) {
      it(`can name every exported value, in .${extension} under ${compiler}`, async () => {
        const out = scratchFolder();
        const flags =
          '--strict --declaration --emitDeclarationOnly --skipLibCheck --module nodenext --types node';
        const source = install('exported.ts', `exported.${extension}`);
        const { status, stdout } = await node([tsc, ...flags.split(' '), '--outDir', out, source], {
          cwd: INSTALLED,
        });
        expect(status, stdout).to.equal(0);
        const declared = readFileSync(join(out, `exported.d.${extension}`), 'utf8');
        expect(declared).to.include('const admin:');
        expect(declared).not.to.match(/node_modules|\/dist\/|elided|const \w+: (any|never);/);
      });
    }
  }
});
