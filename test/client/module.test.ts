import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { channel, endpoint, orion } from 'koa-orion';
import { z } from 'zod';
import { generate, serve } from './clients.js';

const ok = (ctx) => `${ctx.method} ${ctx.path}`;
const controller = { index: ok, create: ok, show: ok, update: ok, destroy: ok, publish: ok };
const named = (operationId) => ({ openapi: { operationId } });

function namesIn(value, path = []) {
  const own = typeof value === 'function' ? [path.join('.')] : [];
  const inner = Object.entries(value).filter(([key]) => !['orThrow', 'asResponse'].includes(key));
  return [...own, ...inner.flatMap(([key, it]) => namesIn(it, [...path, key]))];
}

async function namesOf(draw, flags?) {
  return namesIn((await generate(orion(draw), flags).load()).createClient());
}

function textsOf({ out }) {
  return [out, out.replace('.mjs', '.d.mts')].map((path) => readFileSync(path, 'utf8'));
}

describe("a generated client's names", () => {
  const draw = (r) => {
    r.resources('posts', { controller, except: ['new', 'edit'] }, (posts) => {
      posts.post('publish', { on: 'member' });
      posts.resources('comments', { controller, only: 'index' });
    });
    r.root(ok).get('line-items', ok).get('line-items/:id', ok).post('line-items', ok);
    r.get('me', ok, named('getUser')).get('find', ok, named('users.find')).ws('chat', ok);
  };
  const NAMES = [
    ...['index', 'create', 'show', 'update', 'delete', 'publish', 'comments.index'].map(
      (it) => `posts.${it}`,
    ),
    ...[
      'root',
      'lineItems',
      'lineItems.show',
      'lineItems.create',
      'getUser',
      'users.find',
      'chat.connect',
    ],
  ];

  it('come from the path and the action, or from operationId', async () => {
    expect(await namesOf(draw)).to.have.members(NAMES);
  });

  it('stay when other routes are added, and with --only', async () => {
    const more = (r) => draw(r.get('posts/search', ok).get('v2/posts/:id', ok));
    expect(await namesOf(more)).to.have.members([...NAMES, 'posts.search', 'v2.posts.show']);
    expect(await namesOf(draw, { only: ['lineItems', '*.comments.*'] })).to.have.members(
      NAMES.filter((it) => /lineItems|comments/.test(it)),
    );
    expect(() => generate(orion(draw), { only: ['post'] })).to.throw("Did you mean 'posts'?");
  });

  it('are never moved to another route when two want the same', async () => {
    const names = await namesOf((r) => {
      r.delete('a/:id', ok).delete('a', ok).put('a/:id', ok).patch('a/:id', ok);
      r.host('admin.example.com', (admin) => admin.get('b', ok));
      r.get('b', ok, { accept: 'csv' }).get('b', ok);
    });
    expect(names).to.have.members([
      ...['a.deleteById', 'a.deleteWithoutParams', 'a.putById', 'a.patchById'],
      ...['b.getAsCsv', 'b.get', 'b.getOnAdminExampleCom'],
    ]);
  });

  it('are asked for where routes cannot be told apart', () => {
    const { text } = generate(orion((r) => r.get('a-b', ok).get('a_b', ok)));
    expect(text).to.match(/Give them an operationId:\n {2}GET \/a-b .*\n {2}GET \/a_b /);
    const twice = orion((r) => r.get('a', ok, named('x')).get('b', ok, named('x')));
    expect(() => generate(twice)).to.throw("The operationId 'x' stands for both");
  });

  it('can be any word', async () => {
    const words = ['name', 'length', 'prototype', 'constructor', 'caller', 'new', '2fa', 'café'];
    const { api } = await serve((r) => {
      r.get('a', ok).get('then', ok).get('a/orThrow', ok).get('p', ok, named('__proto__.polluted'));
      for (const word of words) r.get(`a/${word}`, ok);
    });
    for (const word of words) {
      expect(await api.a[word].orThrow()).to.equal(`GET /a/${encodeURI(word)}`);
    }
    expect(await Promise.resolve(api)).to.equal(api);
    expect(await api.then_.orThrow()).to.equal('GET /then');
    expect(await api.a.orThrow_.orThrow()).to.equal('GET /a/orThrow');
    expect(await api.__proto___.polluted.orThrow()).to.equal('GET /p');
  });
});

describe("a generated client's files", () => {
  it('have no imports, hidden or signed routes, keys or source paths', () => {
    const secret = endpoint({ returns: z.object({}).meta({ id: 'Hushed' }), call: ok });
    const routes = orion(
      (r) => {
        r.get('a/hushed', secret, { openapi: false }).get('hushed', secret, {
          signed: true,
          helper: 'x',
        });
        r.get('a/:id', ok).mount(
          orion(() => {}),
          { at: 'inner' },
        );
      },
      { keys: ['hushed'.repeat(8)] },
    );
    const generated = generate(routes);
    for (const text of textsOf(generated)) {
      expect(text).not.to.match(/hushed|module\.test|\bimport\b|require\(/i);
    }
    expect(generated.text).to.match(/data is unknown:\n {2}a\.show {2}GET \/a\/:id \(test/);
    expect(generated.text).to.match(/mounted routers.*\n.*\/inner/);
  });

  it('do not depend on the order of unrelated routes', () => {
    const one = generate(orion((r) => r.get('a', ok).get('b', ok)));
    expect(textsOf(generate(orion((r) => r.get('b', ok).get('a', ok))))).to.eql(textsOf(one));
  });

  it('have a fixed part of at most 4 kB, also with a channel', () => {
    const [code] = textsOf(generate(orion((r) => r.ws('a', channel({})))));
    const minified = transformSync(code, { minify: true, format: 'esm' }).code;
    expect(gzipSync(minified).length).to.be.at.most(4096);
  });
});
