// Holds the Todo API's document to Redocly's recommended rules.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/cleanup.js';
import { node, ORION } from '../support/processes.js';

const REDOCLY = resolve('node_modules/@redocly/cli/bin/cli.js');
const TODO = 'examples/todo/routes.ts';
const OFFLINE = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };

async function errorsIn(file, ...flags) {
  const cwd = scratchFolder();
  const printed = await node([ORION, 'openapi', file, ...flags]);
  expect(printed.status, printed.stderr).to.equal(0);
  writeFileSync(join(cwd, 'todo.json'), printed.stdout);
  const { stdout } = await node(
    [REDOCLY, 'lint', 'todo.json', '--extends', 'recommended', '--format', 'json'],
    { cwd, env: { ...process.env, ...OFFLINE } },
  );
  return JSON.parse(stdout)
    .problems.filter(({ severity }) => severity === 'error')
    .map(({ ruleId, location }) => `${ruleId} at ${location[0].pointer}`);
}

describe("Redocly's recommended rules", function () {
  this.timeout(120_000);

  it("find no error in the Todo API's document", async () => {
    expect(await errorsIn(TODO, '--options', 'examples/todo/openapi.ts')).to.eql([]);
  });

  it('find no error in guards, error formats, events and channels', async () => {
    const options = join(scratchFolder(), 'options.json');
    writeFileSync(options, JSON.stringify({ servers: ['/'] }));
    expect(await errorsIn('test/tools/contract-routes.ts', '--options', options)).to.eql([]);
  });

  it('do find one without its options', async () => {
    expect((await errorsIn(TODO)).join()).to.include('security-defined');
  });
});
