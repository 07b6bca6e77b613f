// Runs the README's examples, in a folder where the package has just been installed.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const repo = process.argv[2];
const samples = readFileSync(`${repo}/README.md`, 'utf8').matchAll(/```js\n(.*?)```/gs);
const [[, api], [, example]] = samples;
const orion = (...args) =>
  execFileSync('node_modules/.bin/orion', args, { encoding: 'utf8', stdio: 'pipe' });
const forms = {
  'app.mjs': example,
  'app.cjs': example
    .replace(/import (.*) from (.*);/g, 'const $1 = require($2);')
    .replace('export const routes', 'const routes = exports.routes'),
};
// Moves the example from its port to a free one on loopback, and says which.
writeFileSync(
  'free-port.cjs',
  `const { prototype } = require('node:net').Server, { listen } = prototype;
  prototype.listen = function () { return listen.call(this, 0, '127.0.0.1', () => process.send(this.address().port)); };`,
);

for (const [file, source] of Object.entries(forms)) {
  writeFileSync(file, source);
  const flags = ['--no-experimental-require-module', '--require', './free-port.cjs'];
  const server = spawn(process.execPath, [...flags, file], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  try {
    const [port] = await once(server, 'message', { signal: AbortSignal.timeout(20_000) });
    const response = await fetch(`http://127.0.0.1:${port}/posts/7`);
    assert.deepEqual(await response.json(), { id: '7', all: '/posts' });
  } finally {
    server.kill();
  }
  assert.match(orion('routes', file), /postPath +GET +\/posts\/:postId/);
}

// The first example gives a document and a client, and does not start without its guard.
writeFileSync('server.mjs', api);
const { post } = JSON.parse(orion('openapi', 'server.mjs')).paths['/posts'];
assert.deepEqual([post.security, '401' in post.responses], [[{ bearer: [] }], true]);
orion('client', 'server.mjs', '--out', 'api.mjs');
const { createClient } = await import(pathToFileURL('api.mjs'));
assert.equal(typeof createClient().posts.create, 'function');
writeFileSync('open.mjs', api.replace('.use(signedIn)', ''));
assert.throws(() => orion('check', 'open.mjs'), /POST \/posts \(open\.mjs:\d+\)/);

// The declarations must need nothing that the package does not bring along.
writeFileSync(
  'typed.mts',
  `import Koa from 'koa'; import { orion } from 'koa-orion'; import 'koa-orion/openapi';
  new Koa().use(orion((app) => app.get(':id', (ctx) => ctx.params.id + ctx.routes.rootPath())));`,
);
const tsc = [
  `${repo}/node_modules/typescript/bin/tsc`,
  '--strict',
  '--noEmit',
  '--module',
  'nodenext',
  'typed.mts',
];
execFileSync(process.execPath, tsc, { stdio: 'inherit' });
console.log('The example, the command and the types work, by import and by require.');
