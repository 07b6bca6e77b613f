import swaggerFolder from 'swagger-ui-dist/absolute-path.js';
import { create } from './endpoints/create.js';
import { destroy } from './endpoints/destroy.js';
import { feedEvents } from './endpoints/feed-events.js';
import { feed } from './endpoints/feed.js';
import { list } from './endpoints/list.js';
import { isAsset, reference } from './endpoints/reference.js';
import { show } from './endpoints/show.js';
import { update } from './endpoints/update.js';
import options from './openapi.js';
import { orion, type Routes } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';

const controller = { index: list, create, show, update, destroy };
const itemOptions = { controller, idParam: 'id', openapi: { tags: ['Items'] } } as const;

export const routes: Routes = orion((app) => {
  app.resources('items', { ...itemOptions, except: ['new', 'edit', 'destroy'] }, (items) => {
    items.collection((all) => {
      all.ws('feed', feed);
      all.get('feed', feedEvents, {
        accept: 'text/event-stream',
        openapi: { description: 'An endless stream of `{ event, item }`, for `EventSource`.' },
      });
    });
  });
  app.resources('items', {
    ...itemOptions,
    only: 'destroy',
    // Koa fills an empty 202 with the text "Accepted".
    openapi: { ...itemOptions.openapi, responses: { 202: { content: { 'text/plain': {} } } } },
  });
  app.get('openapi.json', () => openapi(routes, options), {
    helper: 'openapi',
    openapi: {
      tags: ['About'],
      summary: 'Get this document',
      operationId: 'getOpenapiJson',
      responses: { 200: { content: { 'application/json': { schema: { type: 'object' } } } } },
    },
  });
  app.static('app', { dir: new URL('public', import.meta.url) });
  app.get('docs', reference, { openapi: false });
  app.constraint(isAsset, (assets) => {
    assets.static('docs', { dir: swaggerFolder(), helper: 'docsAsset' });
  });
});
