import { expect } from 'chai';
import { Controller, orion, renderErrors, view } from 'koa-orion';
import { echoControllers, onEveryHost, says } from '../support/hosts.js';

const controllers = echoControllers(
  [
    'photos',
    'tags',
    'profiles',
    'shop/photos',
    'shop/tags',
    'admin/photos',
    'admin/tags',
    'v1/tags',
  ],
  ['preview', 'search'],
);
const rows = (draw) =>
  orion(draw, { controllers }).table.map(({ helper, methods, path, target }) =>
    [helper, methods[0], path, target].join(' '),
  );

// The rows are those of Rails 6.1, but for the names of ids.
describe('the options of Rails', () => {
  it('put controllers in a module, and a namespace at another path', () => {
    const draw = (r) => {
      r.scope({ module: 'shop' }, (s) =>
        s.resources('photos', { only: 'index' }).get('t', '/tags#index'),
      );
      r.namespace('admin', { path: 'back' }, (s) =>
        s.resources('photos', { only: [] }, (p) =>
          p.resources('tags', { only: 'show', shallow: true }),
        ),
      );
      r.namespace('api', { module: 'v1', path: '' }, (s) => s.resources('tags', { only: 'index' }));
    };
    expect(rows(draw)).to.eql([
      'photos GET /photos shop/photos#index',
      ' GET /t tags#index',
      'adminTag GET /back/tags/:tagId admin/tags#show',
      'apiTags GET /tags v1/tags#index',
    ]);
  });

  it('move the controller of a resource or scope, for the routes in a module inside it', () => {
    const inShop = (r) => r.scope({ module: 'shop' }, (s) => s.get('preview', { helper: false }));
    const draw = (r) =>
      r.resources('photos', { only: 'index' }, inShop).scope({ controller: 'tags' }, inShop);
    expect(rows(draw)).to.eql([
      ' GET /photos/:photoId/preview shop/photos#preview',
      'photos GET /photos photos#index',
      ' GET /preview shop/tags#preview',
    ]);
  });

  it('leave rootPath to a plain root, or to a route that asks for it', () => {
    const rootPath = (more) =>
      orion((r) => more(r.scope('{/:locale}', (s) => s.root(says('')))), {
        onWarning() {},
      }).helpers.rootPath({ locale: 'de' });
    expect(rootPath(() => {})).to.equal('/de');
    expect(rootPath((r) => r.subdomain('www', (s) => s.root(says(''))))).to.equal('/?locale=de');
    expect(rootPath((r) => r.get('home', says(''), { helper: 'root' }))).to.equal(
      '/home?locale=de',
    );
  });

  it('take defaults from any object, and null for a resource’s names', () => {
    const defaults = new (class {
      page = '1';
    })();
    const names = { path: null, singular: null, idParam: null };
    const draw = (r) =>
      r.scope({ defaults }, (s) =>
        s
          .resources('photos', { only: 'show', ...names })
          .resource('profile', { only: 'show', path: null, singular: null }),
      );
    expect(rows(draw)).to.eql([
      'photo GET /photos/:photoId photos#show',
      'profile GET /profile profiles#show',
    ]);
    expect(orion(draw, { controllers }).recognize('GET', '/photos/7').params).to.eql({
      page: '1',
      photoId: '7',
    });
  });

  it('rename a resource’s helpers and paths, for the resources in it too', () => {
    const options = {
      helper: 'images',
      module: 'shop',
      pathNames: { new: 'neu', edit: 'aendern' },
    };
    const draw = (r) =>
      r.resources('photos', { ...options, only: ['index', 'new', 'edit'] }, (photos) => {
        photos.get('preview', { on: 'member' }).get('search', { on: 'collection' });
        photos.resources('tags', { only: 'new' });
      });
    expect(rows(draw)).to.eql([
      'previewImage GET /photos/:photoId/preview shop/photos#preview',
      'searchImages GET /photos/search shop/photos#search',
      'newImageTag GET /photos/:photoId/tags/neu shop/tags#new',
      'images GET /photos shop/photos#index',
      'newImage GET /photos/neu shop/photos#new',
      'editImage GET /photos/:photoId/aendern shop/photos#edit',
    ]);
    expect(rows((r) => r.resource('profile', { helper: 'me', only: 'new' }))).to.eql([
      'newMe GET /profile/new profiles#new',
    ]);
    expect(rows((r) => r.resources('photos', { helper: 'news', only: 'index' }))).to.eql([
      'newsIndex GET /photos photos#index',
    ]);
  });

  it('constrain a resource’s params, and give them defaults', () => {
    const options = {
      only: ['index', 'show'],
      constraints: { photoId: /\d+/ },
      defaults: { size: 's' },
    };
    const routes = orion((r) => r.resources('photos', { ...options, idConstraint: /../ }), {
      controllers,
    });
    expect(routes.recognize('GET', '/photos/12').params).to.eql({ size: 's', photoId: '12' });
    expect(['ab', '1'].map((id) => routes.recognize('GET', `/photos/${id}`).status)).to.eql([
      404, 404,
    ]);
  });

  it('name a URL that no route serves', () => {
    const { helpers } = orion((r) =>
      r.direct('manual', (page) => new URL(`https://a.test/${page}`)).direct('bad', () => 5),
    );
    expect([helpers.manualUrl('x'), helpers.manualPath]).to.eql(['https://a.test/x', undefined]);
    expect(Object.keys(helpers)).to.eql(['manualUrl', 'badUrl']);
    expect(helpers.badUrl).to.throw('must give a string or a URL');
  });

  it('warn of meta that is written by action', () => {
    const warnings = [];
    const draw = (r) =>
      r.resources('photos', { meta: { destroy: { role: 'admin' }, index: false } });
    orion(draw, { controllers, onWarning: ({ message }) => warnings.push(message) });
    expect(warnings.join()).to.include("has the action 'destroy' as a key");
  });

  const ok = says('');
  const mistakes = [
    [
      "Did you mean 'member'?",
      (r) => r.resources('photos', (p) => p.get('x', ok, { on: 'membre' })),
    ],
    ['belongs in the block of resources', (r) => r.get('x', ok, { on: 'member' })],
    ["Unknown path name 'show'", (r) => r.resources('photos', { pathNames: { show: 'x' } })],
    [
      "Unknown param 'id'. Known: photoId",
      (r) => r.resources('photos', { constraints: { id: /1/ } }),
    ],
    ['Write subdomain(', (r) => r.resources('photos', { constraints: { subdomain: 'a' } })],
    ["Unknown controller 'shop/profiles'", (r) => r.resources('profiles', { module: 'shop' })],
    ["Unknown param to keep 'lang'", (r) => r.scope('{/:locale}', { keep: 'lang' }, ok)],
    ['xUrl is already declared', (r) => r.direct('x', ok).get('x', ok, { helper: 'x' })],
    ['xUrl is already declared at', (r) => r.get('x', ok, { helper: 'x' }).direct('x', ok)],
    ["Did you mean 'helper'?", (r) => r.resources('photos', { as: 'images' })],
    ["Did you mean '{/:locale}'?", (r) => r.scope('(/:locale)', ok)],
    ['meta must be an object', (r) => r.get('x', ok, { meta: 'admin' })],
    ['at least one constraint', (r) => r.constraint([], ok)],
    ['Write delete(', (r) => r.del('x', ok)],
    [
      'load(ctx.params.id, ctx, next)',
      (r) =>
        r.use(function load(id, ctx, next) {
          return next();
        }),
    ],
    [
      'Pages is a class',
      (r) =>
        r.get(
          'x',
          class Pages extends Controller {
            call() {}
          },
        ),
    ],
  ];
  for (const [hint, draw] of mistakes) {
    it(`say at start-up: ${hint}`, () => expect(() => orion(draw, { controllers })).to.throw(hint));
  }
});

onEveryHost('classes and lists', ({ serve }) => {
  it('makes a class with call once, as middleware or target', async () => {
    let made = 0;
    class Counts {
      count = made++ * 100;
      call(ctx, next) {
        ctx.state.count = ++this.count;
        return next();
      }
    }
    class Shows {
      call = (ctx) => String(ctx.state.count);
    }
    const app = await serve((r) => r.get('a', Counts, Shows).use(Counts).get('b', Shows));
    expect([await app.answer('/a'), await app.answer('/b'), made]).to.eql(['1', '2', 1]);
    expect(app.routes.table[0]).to.deep.include({ middleware: ['Counts'], target: 'Shows' });
  });

  it('needs every constraint of a list', async () => {
    class HasB {
      matches = (ctx) => 'b' in ctx.query;
    }
    const app = await serve((r) =>
      r.constraint([(ctx) => 'a' in ctx.query, HasB], (c) => c.root(says('in'))),
    );
    const answers = ['/?a&b', '/?a', '/?b'].map((path) => app.answer(path));
    expect(await Promise.all(answers)).to.eql(['in', 404, 404]);
  });

  it('renders with a controller’s public fields, under the locals given', async () => {
    class Pages extends Controller {
      title = 'Field';
      count = 1;
      _cache = 'private';
      unset;
      show() {
        this.ctx.render = (_, locals) => JSON.stringify({ ...locals, routes: undefined });
        this.late = true;
        return this.render('show', { count: 2 });
      }
    }
    const app = await serve((r) => r.root({ controller: Pages, action: 'show' }));
    expect(JSON.parse(await app.answer('/'))).to.eql({ title: 'Field', count: 2, late: true });
  });
});

onEveryHost('a default format', ({ serve }) => {
  it('sets ctx.format, unless the URL has an extension', async () => {
    const page = view({ html: () => 'html', json: () => 'json' });
    const show = (ctx) => {
      ctx.set('X-Format', String(ctx.format));
      return page();
    };
    const app = await serve((r) => {
      r.resources('photos', {
        only: 'index',
        controller: { index: show },
        defaults: { format: 'json' },
      });
      r.get('both', show, { accept: ['html', 'json'], defaults: { format: 'json' } });
      r.get('fails', renderErrors(), (ctx) => ctx.throw(404), { defaults: { format: 'json' } });
      r.get('dates', show, { defaults: { format: 'long' } });
    });
    const asked = (path) => app.get(path).accept('text/html');
    await asked('/photos').expect('"json"').expect('X-Format', 'json');
    await asked('/both').expect('"json"');
    await asked('/both.html').expect('html');
    await app.get('/fails').expect(404).expect('Content-Type', /json/);
    await asked('/dates').expect('html').expect('X-Format', 'undefined');
    expect(app.routes.recognize('GET', '/photos').format).to.equal('json');
    expect(app.routes.table[0].constraints).to.eql(['default format json']);
  });
});

onEveryHost('meta', ({ serve }) => {
  it('merges inward, is frozen, and is there for the first middleware', async () => {
    const roles = ['staff'];
    const app = await serve(
      (r) => {
        r.use((ctx) => void (ctx.body = ctx.routeMeta));
        r.get('open', says(''));
        r.scope({ meta: { roles, audit: true } }, (s) =>
          s.resources('photos', { only: 'index', meta: { area: 'photos' } }, (photos) =>
            photos.get('search', { on: 'collection', meta: { audit: false } }),
          ),
        );
      },
      { controllers },
    );
    await app.get('/open').expect({});
    await app.get('/photos').expect({ roles, audit: true, area: 'photos' });
    await app.get('/photos/search').expect({ roles, audit: false, area: 'photos' });
    const { meta } = app.routes.table[1];
    expect([meta, meta.roles, roles].map(Object.isFrozen)).to.eql([true, true, false]);
  });
});
