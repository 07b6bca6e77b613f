import basicAuth from 'koa-basic-auth';
import * as controllers from './controllers/index.js';
import { liveComments } from './live-comments.js';
import { orion } from 'koa-orion';

const requireAdmin = basicAuth({ name: 'admin', pass: process.env.ADMIN_PASSWORD ?? 'orion' });

export const routes = orion(
  (app) => {
    app.subdomain('api', (api) =>
      api.scope({ type: 'json', helperPrefix: 'api' }, (json) => {
        json.root('api/posts#index');
        json.resources('posts', { controller: 'api/posts', only: ['index', 'show'] });
      }),
    );

    app.root('posts#index', { accept: ['html', 'json'] });
    app.static('assets', { dir: new URL('public', import.meta.url), helper: 'asset' });

    app.resources('posts', { accept: ['html', 'json'], idConstraint: /\d+/ }, (posts) => {
      posts.resources('comments', { only: ['index', 'create', 'delete'] }, (comments) => {
        comments.collection((all) => all.ws('live', liveComments));
      });
    });

    app.namespace('admin', (admin) => {
      admin.use(requireAdmin);
      admin.root('posts#index');
      admin.resources('posts', { only: [] }, (posts) => posts.member((post) => post.post('pin')));
    });
  },
  { controllers, methodOverride: { param: true } },
);
