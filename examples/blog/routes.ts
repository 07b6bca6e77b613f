import basicAuth from 'koa-basic-auth';
import * as controllers from './controllers/index.js';
import { commentEvents, liveComments } from './live-comments.js';
import { LANGUAGES } from './locales.js';
import { settings } from './settings.js';
import { orion } from 'koa-orion';

const requireAdmin = basicAuth({ name: 'admin', pass: settings.adminPassword });
const locale = Object.keys(LANGUAGES);

export const routes = orion(
  (app) => {
    app.use(function keepPrivate(ctx, next) {
      if (ctx.routeMeta.private) ctx.set({ 'Cache-Control': 'no-store', 'X-Robots-Tag': 'none' });
      return next();
    });

    app.subdomain('api', (api) =>
      api.scope({ type: 'json', helperPrefix: 'api' }, (json) => {
        json.root('api/posts#index');
        json.resources('posts', { controller: 'api/posts', only: ['index', 'show'] });
      }),
    );

    app.static('assets', { dir: new URL('public', import.meta.url), helper: 'asset' });

    // A link that is made under /de stays under /de.
    app.scope('{/:locale}', { keep: 'locale', constraints: { locale } }, (site) => {
      site.root('posts#index', { accept: ['html', 'json'] });

      site.resources('posts', { accept: ['html', 'json'], idConstraint: /\d+/ }, (posts) => {
        posts.resources('comments', { only: ['index', 'create', 'delete'] }, (comments) => {
          comments.ws('live', liveComments, { on: 'collection' });
        });
      });

      // What a post has that is neither HTML nor JSON.
      site.resources('posts', { only: [], idConstraint: /\d+/ }, (posts) => {
        posts.resource('picture', { only: ['show', 'create'] });
        posts.get('comments/events', commentEvents, { helper: 'commentEvents' });
      });

      // The link is all the permission there is. GET shows the draft, and POST publishes it.
      site.scope('drafts/:draftId', { meta: { private: true } }, (draft) => {
        draft.get('', 'drafts#show', { helper: 'draft', signed: true });
        draft.post('', 'drafts#publish', { signed: true });
      });

      site.namespace('admin', { meta: { private: true } }, (admin) => {
        admin.use(requireAdmin);
        admin.root('posts#index');
        admin.resources('posts', { only: [] }, (posts) => posts.post('pin', { on: 'member' }));
      });
    });
  },
  { controllers, methodOverride: { param: true }, keys: [settings.linkKey] },
);
