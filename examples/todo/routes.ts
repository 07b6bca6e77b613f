import { create } from './endpoints/create.js';
import { destroy } from './endpoints/destroy.js';
import { feed } from './endpoints/feed.js';
import { list } from './endpoints/list.js';
import { show } from './endpoints/show.js';
import { update } from './endpoints/update.js';
import { orion, type Routes } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';

const controller = { index: list, create, show, update, destroy };

export const routes: Routes = orion((app) => {
  app.resources('items', { controller, idParam: 'id', except: ['new', 'edit'] }, (items) => {
    items.collection((all) => all.ws('feed', feed));
  });
  app.get('openapi.json', () => openapi(routes, { title: 'Todo' }));
});
