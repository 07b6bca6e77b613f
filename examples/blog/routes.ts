import * as controllers from './controllers/index.js';
import { requireAdmin } from './guards.js';
import { commentEvents, liveComments } from './live-comments.js';
import { LANGUAGES } from './locales.js';
import { settings } from './settings.js';
import { orion } from 'koa-orion';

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

    // With `keep`, the links on a page under /de also start with /de.
    app.scope('{/:locale}', { keep: 'locale', constraints: { locale } }, (site) => {
      site.root('posts#index', { accept: ['html', 'json'] });

      site.resources('posts', { accept: ['html', 'json'], idConstraint: /\d+/ }, (posts) => {
        posts.resources('comments', { only: ['index', 'create', 'delete'] }, (comments) => {
          comments.ws('live', liveComments, { on: 'collection' });
        });
      });

      // These routes send neither HTML nor JSON, so they are declared without `accept`.
      site.resources('posts', { only: [], idConstraint: /\d+/ }, (posts) => {
        posts.resource('picture', { only: ['show', 'create'] });
        posts.get('comments/events', commentEvents, { helper: 'commentEvents' });
      });

      // Anyone who has the signed link can read the draft (GET) and publish it (POST).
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
