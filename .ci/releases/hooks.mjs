import { NOT_PUBLIC, WRONG } from './1.0.mjs';

function testsOf(hook) {
  const tests = [];
  hook.parent.eachTest((test) => tests.push(test));
  return tests;
}

export const mochaHooks = {
  beforeAll() {
    const tests = testsOf(this.test);
    for (const [name, reason] of Object.entries({ ...NOT_PUBLIC, ...WRONG })) {
      const named = tests.filter((test) => test.fullTitle() === name);
      if (named.length === 0) throw new Error(`Release 1.0 has no test named '${name}'.`);
      if (!reason) throw new Error(`Say why '${name}' is skipped.`);
      for (const test of named) test.pending = true;
      console.log(`  Skipped: ${name} (${reason})`);
    }
  },

  afterAll() {
    if (!testsOf(this.test).some((test) => test.state === 'passed' || test.state === 'failed')) {
      throw new Error('No test of release 1.0 ran.');
    }
  },
};
