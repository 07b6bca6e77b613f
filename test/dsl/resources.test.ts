import { expect } from 'chai';
import { echoControllers, guard, mark, onEveryHost, params } from '../support/hosts.js';

const controllers = echoControllers(
  ['posts', 'comments', 'profiles', 'news', 'admin/posts'],
  ['publish', 'search', 'markRead'],
);

onEveryHost('resources', ({ serve }) => {
  it('routes the seven actions', async () => {
    const app = await serve((r) => r.resources('posts'), { controllers });
    const expected = {
      'GET /posts': 'posts#index',
      'POST /posts': 'posts#create',
      'GET /posts/new': 'posts#new',
      'GET /posts/1': 'posts#show 1',
      'GET /posts/1/edit': 'posts#edit 1',
      'PUT /posts/1': 'posts#update 1',
      'PATCH /posts/1': 'posts#update 1',
      'DELETE /posts/1': 'posts#destroy 1',
    };
    for (const [request, answer] of Object.entries(expected)) {
      const [method, path] = request.split(' ');
      expect(await app.answer(path, {}, method)).to.equal(answer);
    }
  });

  it('routes a singular resource without id or index', async () => {
    const app = await serve((r) => r.resource('profile', (p) => p.post('publish')), {
      controllers,
    });
    await app.get('/profile').expect('profiles#show');
    await app.post('/profile').expect('profiles#create');
    await app.get('/profile/1').expect(404);
    expect(app.routes.helpers.publishProfilePath()).to.equal('/profile/publish');
  });

  it('puts the block’s routes first, and its use around the resource’s own', async () => {
    const app = await serve(
      (r) =>
        r.resources('posts', (posts) => {
          posts.collection((c) => c.get('search'));
          posts.use(guard);
          posts.member((m) => m.post('mark-read'));
        }),
      { controllers },
    );
    await app.get('/posts/search').expect('posts#search');
    await app.get('/posts').expect(401);
    await app.post('/posts/1/mark-read').set('Authorization', 'x').expect('posts#markRead 1');
  });

  it('nests, deeply or shallowly', async () => {
    const app = await serve(
      (r) => {
        r.resources('posts', { only: [], idConstraint: /\d+/ }, (p) =>
          p.resources('comments', { shallow: true }),
        );
        r.namespace('admin', (a) => a.resources('posts', { except: 'destroy' }));
      },
      { controllers },
    );
    await app.get('/posts/1/comments').expect('comments#index 1');
    await app.get('/posts/one/comments').expect(404);
    await app.get('/comments/two').expect('comments#show two');
    await app.get('/posts/1/comments/2').expect(404);
    await app.get('/admin/posts/1').expect('admin/posts#show 1');
    await app.delete('/admin/posts/1').expect(405);
  });

  it('takes idParam, path, singular and controller', async () => {
    const app = await serve((r) => {
      r.resources('posts', {
        only: 'show',
        path: 'articles',
        idParam: 'slug',
        controller: { show: params },
      });
      r.resources('drives', { only: 'show', singular: 'drive', controller: { show: params } });
    });
    await app.get(app.routes.helpers.postPath('hi')).expect({ slug: 'hi' });
    await app.get('/articles/hi').expect(200);
    await app.get(app.routes.helpers.drivePath(1)).expect({ driveId: '1' });
  });

  it('takes middleware for all, or by action', async () => {
    const app = await serve(
      (r) => {
        r.resources('posts', { middleware: [mark('all')] }, (p) => p.resources('comments'));
        r.resources('news', { middleware: { destroy: [mark('d')], publish: mark('p') } }, (n) =>
          n.member((m) => m.post('publish')),
        );
      },
      { controllers },
    );
    await app.get('/posts/1/comments').expect('X-Trail', 'all');
    await app.delete('/news/1').expect('X-Trail', 'd');
    await app.post('/news/1/publish').expect('X-Trail', 'p');
    expect((await app.get('/news/1')).headers).not.to.have.property('x-trail');
  });
});
