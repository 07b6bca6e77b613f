import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { node } from '../../support/processes.js';
import { COMPILERS, project, tsconfig } from '../../support/project.js';

const read = (name) => readFileSync(`test/types/cases/${name}`, 'utf8');

describe('the packed types of koa-orion/router', function () {
  this.timeout(120_000);

  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    it(`are those of @koa/router in each module format, on ${compiler}`, async () => {
      const files = { 'tsconfig.json': tsconfig({ skipLibCheck: false, declaration: true }) };
      for (const type of ['module', 'commonjs']) {
        files[`${type}/package.json`] = JSON.stringify({ type });
        for (const name of ['expect.ts', 'router.ts']) files[`${type}/${name}`] = read(name);
      }
      const { status, stdout } = await node([tsc], { cwd: project(files) });
      expect(status, stdout).to.equal(0);
    });
  }
});
