import type { Server } from 'node:http';
import Koa from 'koa';
import { z } from 'zod';
import { search, signUp, update, upload } from './apps/orion.js';
import { Item, PUBLIC, serve } from './shared.js';
import { endpoint, orion, renderErrors } from 'koa-orion';

const Quantities = z.object({ qty: z.record(z.string(), z.int()) });

const total = ({ qty }: z.output<typeof Quantities>): object => ({
  total: Object.values(qty).reduce((sum, each) => sum + each, 0),
});

/** One Orion app with every kind of route, for requests of mixed kinds and sizes. */
export const mixedRoutes = (): ReturnType<typeof orion> =>
  orion(
    (app) => {
      app
        .get('items', search)
        .put('items/:id', update)
        .post('users', signUp)
        .post('photos', upload);
      app.put(
        'items',
        endpoint({
          params: { json: z.array(Item) },
          call: ({ params }) => ({ total: params.json.length }),
        }),
      );
      app.get(
        'cart',
        endpoint({ params: { query: Quantities }, call: ({ params }) => total(params.query) }),
      );
      app.post(
        'cart',
        endpoint({ params: { form: Quantities }, call: ({ params }) => total(params.form) }),
      );
      app.get('invitations/:id', (ctx) => ({ id: ctx.params.id }), {
        helper: 'invitation',
        signed: true,
      });
      app.subdomain(':shop', (shop) =>
        shop.get('products/:id', (ctx) => ({ path: ctx.routes.productPath!(ctx.params.id) }), {
          accept: ['json', 'image/*'],
          helper: 'product',
        }),
      );
      app.static('/', { dir: PUBLIC });
    },
    { keys: ['a key that signs only the links of a benchmark'] },
  );

export const mixedServer = (): Server =>
  serve(new Koa().use(renderErrors()).use(mixedRoutes()).callback());
