import { Readable } from 'node:stream';
import { expect } from 'chai';
import { Controller, html } from 'koa-orion';
import { mark, onEveryHost } from '../support/hosts.js';

class UsersController extends Controller {
  field = () => 'field';
  show() {
    return {
      id: this.params.id,
      same: this.request === this.ctx.request && this.response === this.ctx.response,
    };
  }
  create() {
    this.redirect(this.routes.userPath(7));
  }
  match() {
    return 'matched';
  }
}

onEveryHost('targets', ({ serve }) => {
  it('takes every form', async () => {
    const app = await serve(
      (r) => {
        r.get('object', {
          word: 'object',
          call() {
            return this.word;
          },
        });
        r.get('string/:id', 'users#show');
        r.get('to/:id', mark('m'), { to: 'Users#show' });
        r.get('class/:id', { controller: UsersController, action: 'show' }, { helper: 'user' });
        r.scope({ controller: 'users' }, (s) =>
          s.get('scoped/:id', { action: 'show' }).get('field'),
        );
        r.match('any', { controller: UsersController });
      },
      { controllers: { UsersController } },
    );
    await app.get('/object').expect('object');
    for (const form of ['string', 'to', 'class', 'scoped']) {
      await app.get(`/${form}/3`).expect({ id: '3', same: true });
    }
    await app.get('/to/3').expect('X-Trail', 'm');
    await app.get('/field').expect('field');
    await app.put('/any').expect('matched');
  });

  it('finds controllers by the usual spellings', async () => {
    const named = (name) => ({ index: () => name });
    const controllers = {
      LineItemsController: named('a'),
      Tags: named('b'),
      notes: named('c'),
      admin: { UsersController: named('d') },
      AdminPostsController: named('e'),
    };
    const app = await serve(
      (r) => {
        r.get('a', 'line_items#index')
          .get('b', 'tags#index')
          .get('c', 'Notes#index')
          .get('d', 'admin/users#index');
        r.namespace('admin', (s) => s.get('e', 'posts#index').get('b', '/tags#index'));
      },
      { controllers },
    );
    for (const path of ['/a', '/b', '/c', '/d', '/admin/e', '/admin/b']) {
      await app.get(path).expect(path.at(-1));
    }
  });

  it('makes a controller for each request, through createController', async () => {
    class Counter {
      count = 0;
      constructor(ctx, step) {
        this.step = step;
      }
      up() {
        return String((this.count += this.step));
      }
    }
    const app = await serve((r) => r.get('up', { controller: Counter }), {
      createController: (Class, ctx) => new Class(ctx, 5),
    });
    await app.get('/up').expect('5');
    await app.get('/up').expect('5');
  });

  it('redirects with 303 after anything but GET', async () => {
    const app = await serve(
      (r) => r.match('go', 'users#create').get('users/:id', 'users#show', { helper: 'user' }),
      { controllers: { UsersController } },
    );
    await app.get('/go').expect(302).expect('Location', '/users/7');
    await app.delete('/go').expect(303);
  });

  it('renders through ctx.render, in the controller’s folder', async () => {
    class PostsController extends Controller {
      index() {
        return this.render(this.ctx.query.name, { n: 1 });
      }
    }
    const app = await serve(
      (r) => {
        r.use((ctx, next) => {
          ctx.render = (name, { routes, n }) => `${name} ${routes.adminPostsPath()} ${n}`;
          return next();
        });
        r.namespace('admin', (s) => s.resources('posts', { only: 'index' }));
      },
      { controllers: { admin: { PostsController } } },
    );
    await app
      .get('/admin/posts')
      .expect('admin/posts/index /admin/posts 1')
      .expect('Content-Type', /html/);
    await app.get('/admin/posts?name=empty').expect(/^admin\/posts\/empty /);
    await app.get('/admin/posts?name=shared/list').expect(/^shared\/list /);
  });
});

onEveryHost('returned values', ({ serve }) => {
  const cases = {
    'a string, even one like markup': [() => '<b>', 200, 'text/plain', '<b>'],
    'a string under a type': [
      (ctx) => {
        ctx.type = 'html';
        return '<b>';
      },
      200,
      'text/html',
      '<b>',
    ],
    'a promise of an object': [async () => ({ a: 1 }), 200, 'application/json', '{"a":1}'],
    'an array': [() => [1], 200, 'application/json', '[1]'],
    'anything with toJSON': [
      () => new Date(0),
      200,
      'application/json',
      '"1970-01-01T00:00:00.000Z"',
    ],
    'a Buffer': [() => Buffer.from('b'), 200, 'application/octet-stream', 'b'],
    'a stream': [() => Readable.from(['s', 't']), 200, 'application/octet-stream', 'st'],
    'a web stream': [() => new Blob(['web']).stream(), 200, 'application/octet-stream', 'web'],
    'an html fragment': [() => html`<i>${'<'}</i>`, 200, 'text/html', '<i>&lt;</i>'],
    'a value with a status': [
      (ctx) => {
        ctx.status = 201;
        return 'made';
      },
      201,
      'text/plain',
      'made',
    ],
    'a body over a returned value': [
      (ctx) => {
        ctx.body = 'set';
        return 'returned';
      },
      200,
      'text/plain',
      'set',
    ],
    'nothing as an empty 200': [() => {}, 200, undefined, ''],
    'no number': [(ctx) => (ctx.status = 204), 204, undefined, ''],
    'no boolean': [() => true, 200, undefined, ''],
    'no stray instance': [(ctx) => ctx.cookies.set('a', 'b'), 200, undefined, ''],
    'a null body as 204': [(ctx) => (ctx.body = null), 204, undefined, ''],
    'a 404 that was meant': [(ctx) => void (ctx.status = 404), 404, 'text/plain', 'Not Found'],
    'nothing once respond is false': [
      (ctx) => {
        ctx.respond = false;
        setImmediate(() => ctx.res.writeHead(202).end('raw'));
        return 'ignored';
      },
      202,
      undefined,
      'raw',
    ],
  };
  for (const [name, [handler, ...expected]] of Object.entries(cases)) {
    it(`sends ${name}`, async () => {
      const { status, headers, text } = await (
        await serve((r) => r.root(handler))
      ).send('GET', '/');
      expect([status, headers['content-type']?.split(';')[0], text]).to.eql(expected);
    });
  }

  it('lets errors reach the app', async () => {
    const error = new Error('boom');
    const app = await serve((r) =>
      r
        .get('sync', () => {
          throw error;
        })
        .get('async', () => Promise.reject(error)),
    );
    await app.get('/sync').expect(500);
    await app.get('/async').expect(500);
    expect(app.errors).to.eql([error, error]);
  });
});
