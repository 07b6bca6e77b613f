import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { launch, node, TSX } from '../support/processes.js';
import { COMPILERS, installedCommand, project } from '../support/project.js';

const page = readFileSync('docs/tutorial.md', 'utf8');
const [firstPart, secondPart] = page.split('## Add users');

/** The files that a reader has after this text. A later sample replaces an earlier one. */
function filesOf(text) {
  const blocks = [...text.matchAll(/```(?:[jt]s|jsonc)\n(.*?)```/gs)].map(([, code]) => code);
  return Object.fromEntries(blocks.map((code) => [/^\/\/ (\S+)\n/.exec(code)[1], code]));
}

const files = filesOf(page);
const compile = (cwd) => node([COMPILERS['TypeScript 7']], { cwd });

function generateClient(cwd, ...flags) {
  const args = /^npx orion (client .*)/m.exec(page)[1].split(' ');
  return node([installedCommand(), ...args, ...flags], { cwd });
}

async function finishedProject() {
  const cwd = project(files);
  const { status, stderr } = await generateClient(cwd);
  expect(status, stderr).to.equal(0);
  return cwd;
}

function edit(cwd, name, from, to) {
  expect(files[name]).to.include(from);
  writeFileSync(join(cwd, name), files[name].replace(from, to));
}

async function serve(cwd) {
  const onAnyPort = `const server = app.listen(0, '127.0.0.1', () =>
    console.log('http://localhost:' + server.address().port));`;
  edit(cwd, 'server.ts', /^app\.listen.*/m.exec(files['server.ts'])[0], onAnyPort);
  const server = await launch([...TSX, 'server.ts'], { cwd });
  defer(() => server.stop());
  return server;
}

/** Sends each curl command in the text, and compares the output. Returns how many there were. */
async function replay(text, server) {
  const CURL = /^\$ curl '?localhost:3000([^\s']*)'?(?: --json '(.*)')?\n(.*)/gm;
  const commands = [...text.matchAll(CURL)];
  for (const [, path, json, output] of commands) {
    const request = json ? server.post(path).type('json').send(json) : server.get(path);
    expect((await request).text).to.equal(output);
  }
  return commands.length;
}

describe('the tutorial', function () {
  this.timeout(120_000);

  it('installs every package that it imports', () => {
    const installed = page.match(/(?<=^npm install ).*/gm).flatMap((line) => line.split(' '));
    const imported = page.match(/(?<=(?:from |resolve\()')(?!node:)[\w-]+/g);
    expect(installed).to.include.members(imported);
  });

  it('has a first part that compiles and responds as shown', async () => {
    const cwd = project(filesOf(firstPart));
    expect(await compile(cwd)).to.include({ status: 0, stdout: '' });
    expect(await replay(firstPart, await serve(cwd))).to.equal(3);
  });

  it('compiles with its own settings, until a field is renamed on the server', async () => {
    const cwd = await finishedProject();
    expect(await compile(cwd)).to.include({ status: 0, stdout: '' });
    expect(await generateClient(cwd, '--check')).to.include({ status: 0 });

    edit(cwd, 'notes.ts', 'text: z.string()', 'body: z.string()');
    expect(await generateClient(cwd, '--check')).to.include({ status: 1 });
    await generateClient(cwd);
    expect((await compile(cwd)).stdout).to.match(/^app\.test\.ts.*'text' does not exist/m);
  });

  it('passes its own tests, by its own command', async () => {
    const args = /^node (.*)/m.exec(page)[1].split(' ');
    const cwd = await finishedProject();
    const { status, stdout } = await node(['--test-reporter=tap', ...args], { cwd });
    expect(status, stdout).to.equal(0);
    expect(stdout).to.include(`# pass ${page.match(/^test\(/gm).length}\n`);
  });

  it('responds as shown to curl and to its client', async () => {
    const cwd = await finishedProject();
    const server = await serve(cwd);
    expect(await replay(secondPart, server)).to.equal(1);
    await server.get('/notes').expect(401).expect('WWW-Authenticate', 'Bearer');
    edit(cwd, 'try-client.ts', 'localhost:3000', `127.0.0.1:${server.port}`);
    for (const output of ['Welcome, ann@example.com\n', 'You already have an account\n']) {
      expect((await node([...TSX, 'try-client.ts'], { cwd })).stdout).to.equal(output);
    }
  });

  it('does not start with a route that is neither guarded nor public', async () => {
    const cwd = project(files);
    edit(cwd, 'routes.ts', 'signUp, { public: true }', 'signUp');
    const { status, stderr } = await node([...TSX, 'app.ts'], { cwd });
    expect(status).to.equal(1);
    expect(stderr).to.match(/POST \/users.*routes\.ts:\d+/);
  });

  it('serves a reference page that needs no other host', async () => {
    const server = await serve(project(files));
    const { text } = await server.get('/docs/').expect(200);
    const links = text.match(/(?<=(?:src|href)=")[^"]+/g);
    expect(links).to.include('./swagger-initializer.js');
    for (const link of links) await server.head(`/docs/${link.replace('./', '')}`).expect(200);
    await server
      .get('/docs/swagger-initializer.js')
      .buffer()
      .expect('Content-Type', /javascript/)
      .expect(/url: 'openapi.json'/);
    const { paths } = (await server.get('/docs/openapi.json')).body;
    expect(paths).to.have.all.keys('/users', '/sessions', '/notes');
    expect(paths['/notes'].post.security).to.eql([{ bearer: [] }]);
    expect(paths['/notes'].post.responses).to.have.property('401');
    expect(paths['/users'].post.security).to.eql([]);
  });
});
