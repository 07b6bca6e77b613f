import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { launch, node } from '../support/processes.js';
import { COMPILERS, project } from '../support/project.js';

const page = readFileSync('docs/tutorial.md', 'utf8');
const blocks = [...page.matchAll(/```(?:[jt]s|jsonc)\n(.*?)```/gs)].map(([, code]) => code);
const files = Object.fromEntries(blocks.map((code) => [/^\/\/ (\S+)\n/.exec(code)[1], code]));

describe('the tutorial', function () {
  this.timeout(120_000);

  it('installs every package that it imports', () => {
    const installed = page.match(/(?<=^npm install ).*/gm).flatMap((line) => line.split(' '));
    const imported = blocks.join('').match(/(?<=(?:from |resolve\()')(?!node:)[\w-]+/g);
    expect(installed).to.include.members(imported);
  });

  it('compiles with its own settings', async () => {
    const { status, stdout } = await node([COMPILERS['TypeScript 7']], { cwd: project(files) });
    expect(status, stdout).to.equal(0);
  });

  it('passes its own tests, by its own command', async () => {
    const args = /^node (.*)/m.exec(page)[1].split(' ');
    const { status, stdout } = await node(['--test-reporter=tap', ...args], {
      cwd: project(files),
    });
    expect(status, stdout).to.equal(0);
    expect(stdout).to.include(`# pass ${page.match(/^test\(/gm).length}\n`);
  });

  it('serves a reference page that needs no other host', async () => {
    const onAnyPort = files['server.ts']
      .replace('app.listen(3000,', `const server = app.listen(0, '127.0.0.1',`)
      .replace(`'http://localhost:3000/docs/'`, '`http://localhost:${server.address().port}`');
    const cwd = project({ ...files, 'server.ts': onAnyPort });
    const server = await launch(['--import', 'tsx', 'server.ts'], { cwd });
    try {
      const { text } = await server.get('/docs/').expect(200);
      const links = text.match(/(?<=(?:src|href)=")[^"]+/g);
      expect(links).to.include('./swagger-initializer.js');
      for (const link of links) await server.head(`/docs/${link.replace('./', '')}`).expect(200);
      await server
        .get('/docs/swagger-initializer.js')
        .buffer()
        .expect('Content-Type', /javascript/)
        .expect(/url: 'openapi.json'/);
      const { body } = await server.get('/docs/openapi.json');
      expect(body.paths).to.have.all.keys('/users', '/sessions', '/notes');
    } finally {
      await server.stop();
    }
  });
});
