const release = process.env.ORION_RELEASE;

function patternOf(name) {
  const parts = name.split('*').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`);
}

function testsOf(hook) {
  const tests = [];
  hook.parent.eachTest((test) => tests.push(test));
  return tests;
}

export const mochaHooks = {
  async beforeAll() {
    const { NOT_PUBLIC, WRONG } = await import(`./${release}.mjs`);
    const tests = testsOf(this.test);
    for (const [name, reason] of Object.entries({ ...NOT_PUBLIC, ...WRONG })) {
      const named = tests.filter((test) => patternOf(name).test(test.fullTitle()));
      if (named.length === 0) throw new Error(`Release ${release} has no test named '${name}'.`);
      if (!reason) throw new Error(`Say why '${name}' is skipped.`);
      for (const test of named) test.pending = true;
      console.log(`  Skipped: ${name} (${reason})`);
    }
  },

  afterAll() {
    if (!testsOf(this.test).some((test) => test.state === 'passed' || test.state === 'failed')) {
      throw new Error(`No test of release ${release} ran.`);
    }
  },
};
