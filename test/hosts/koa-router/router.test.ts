import { createRequire } from 'node:module';
import * as theirs from '@koa/router';
import { expect } from 'chai';
import Koa from 'koa';
import { orion } from 'koa-orion';
import * as ours from 'koa-orion/router';
import { serveApp } from '../../support/http.js';
import { node } from '../../support/processes.js';

const require = createRequire(import.meta.url);
const { Router } = ours;
const noop = () => {};

/** Large enough to be indexed. */
function large(options = {}) {
  const router = new Router(options);
  for (let n = 0; n < 50; n++) router.get(`/things${n}/:id`, noop);
  return router;
}

function thrownBy(declare) {
  try {
    declare();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

describe('koa-orion/router', () => {
  const formats = {
    import: [ours, theirs],
    require: [require('koa-orion/router'), require('@koa/router')],
  };
  for (const [format, [mine, base]] of Object.entries(formats)) {
    it(`exports by ${format} what @koa/router does, with a subclass of that very class`, () => {
      expect(typeof mine).to.equal(typeof base);
      expect(Object.keys(mine)).to.have.members(Object.keys(base));
      expect(mine.default).to.equal(mine.Router).and.not.equal(base.Router);
      expect(mine.RouterEvents).to.equal(base.RouterEvents);
      expect(new mine.Router({ prefix: '/a' }))
        .to.be.instanceOf(base.Router)
        .and.have.keys(Object.keys(new base.Router()));
      expect(mine.Router.url('/users/:id', { id: 7 })).to.equal('/users/7');
    });
  }

  it('is itself the class, to require', () => {
    expect(require('koa-orion/router')).to.equal(require('koa-orion/router').Router);
  });

  it('loads no more of Orion than the index', async () => {
    const script =
      "require('koa-orion/router'); console.log(Object.keys(require.cache).join('\\n'))";
    const { stdout } = await node(['--no-experimental-require-module', '-e', script]);
    const files = stdout.split('\n').filter((file) => !file.includes('node_modules'));
    expect(files.join()).to.include('segment-index');
    expect(files.join()).not.to.match(/dist\/(dsl|dispatch|handlers|helpers|tools|middleware)\//);
  });

  it('tests only the layers that may match, those of nested routers of any class too', () => {
    const router = large();
    for (const [at, Class] of [Router, theirs.Router, require('@koa/router')].entries()) {
      router.use(`/v${at}`, new Class().use(noop).get('/users{/:id}', noop).routes());
    }
    router.get(/^\/never$/, noop);
    const tested = [];
    for (const { path, regexp } of router.stack) {
      regexp.test = (text) => {
        tested.push(String(path));
        return RegExp.prototype.test.call(regexp, text);
      };
    }
    expect(router.match('/v1/Users/7', 'GET').path).to.have.length(2);
    expect(tested).to.eql(['/v1(?:\\/|$)', '/v1/users{/:id}', '/^\\/never$/']);
  });

  it('sees an edit made through an array that the app has kept', () => {
    const router = large();
    const kept = (router.stack = [...router.stack]);
    expect(router.match('/late', 'GET').route).to.equal(false);
    kept[3] = new Router().register('/late', ['GET'], noop);
    expect(router.match('/late', 'GET').path).to.eql([kept[3]]);
    expect(router.stack).to.equal(kept);
  });

  it('folds case as a RegExp does', () => {
    const router = large().get('/σ', noop).get('/k', noop);
    const found = ['/ς', '/Σ', '/K', '/\u212a'].map((path) => router.match(path, 'GET').route);
    expect(found).to.eql([true, true, true, false]);
  });

  it('can be extended, and can hold Orion’s routes', async () => {
    class Api extends Router {}
    const routes = orion((app) => {
      app.get('café/:id', (ctx) => ({ ...ctx.params }), { constraints: { id: /\d+/ } });
    });
    const router = new Api().use(large().routes()).use('/:org', routes);
    const client = await serveApp(new Koa().use(router.routes()));
    await client.get('/acme/caf%c3%a9/7').expect(200, { org: 'acme', id: '7' });
    await client.get('/acme/caf%c3%a9/seven').expect(404);
  });

  describe('given a path in the old syntax', () => {
    const advice = {
      '/users/:id?': "Did you mean '/users{/:id}'?",
      '/files/(.*)': "Did you mean '/files/{*rest}'?",
      '/files/:path(.*)': "Did you mean '/files/{*path}'?",
      '/files/:path*': "Did you mean '/files{/*path}'?",
      '/files/:path+': "Did you mean '/files/*path'?",
      '(.*)': "Did you mean '{*rest}'?",
      '*': "Did you mean '{*rest}'?",
      '/users/:id(\\d+)':
        "Write ':id' and test ctx.params.id against /^(?:\\d+)$/, or make the whole path a RegExp.",
    };
    for (const [path, text] of Object.entries(advice)) {
      it(`throws @koa/router’s error for ${path}, and says what to write`, () => {
        const [error, plain] = [Router, theirs.Router].map((Class) =>
          thrownBy(() => new Class().get([path], noop)),
        );
        expect(error.constructor).to.equal(plain.constructor);
        expect(error.message).to.equal(`${plain.message}. ${text}`);
        expect(error.stack).to.include(text);
      });
    }

    it('says so wherever a path is given', () => {
      const child = new Router().get('/a', noop);
      for (const declare of [
        () => new Router().use('/:v?', noop),
        () => new Router().use('/:v?', child.routes()),
        () => new Router({ prefix: '/:v?' }).use(noop),
        () => new Router().get('/', noop).prefix('/:v?'),
      ]) {
        expect(declare).to.throw(TypeError, "Did you mean '{/:v}'?");
      }
    });

    it('leaves other errors as they are', () => {
      expect(() => new Router().get('/a', 7)).to.throw(/must be a function, not `number`$/);
    });
  });
});

describe('a @koa/router mounted in Orion', () => {
  for (const [name, Class] of Object.entries({ theirs: theirs.Router, ours: Router })) {
    it(`keeps its params, guards and allowedMethods (${name})`, async () => {
      const child = new Class()
        .use((ctx, next) => {
          ctx.set('X-Guard', 'ran');
          return next();
        })
        .param('id', (id, ctx, next) => {
          ctx.state.id = Number(id);
          return next();
        })
        .get('/users/:id', (ctx) => (ctx.body = [ctx.params.org, ctx.state.id]));
      const routes = orion((app) => {
        app.mount(new Koa().use(child.routes()).use(child.allowedMethods()), { at: 'full/:org' });
        app.mount(child.routes(), { at: 'bare/:org' });
      });
      const client = await serveApp(new Koa().use(routes));
      for (const at of ['full', 'bare']) {
        await client.get(`/${at}/acme/users/7`).expect('X-Guard', 'ran').expect(200, ['acme', 7]);
        await client.get(`/${at}/acme/nothing`).expect(404);
      }
      await client.put('/full/acme/users/7').expect('Allow', 'HEAD, GET').expect(405);
      await client.options('/full/acme/users/7').expect('Allow', 'HEAD, GET').expect(200);
      await client.put('/bare/acme/users/7').expect(404);
      const outside = await serveApp(new Koa().use(routes).use(child.allowedMethods()));
      await outside.put('/bare/acme/users/7').expect('Allow', 'HEAD, GET').expect(405);
    });
  }
});
