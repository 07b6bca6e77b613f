import { once } from 'node:events';
import { MutationObserver, QueryClient } from '@tanstack/query-core';
import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import { z } from 'zod';
import { defer } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { rejection, serve } from './clients.js';

const Post = z.object({ title: z.string().min(1) });

function queryClient() {
  const client = new QueryClient();
  defer(() => client.clear());
  return client;
}

describe('a generated client, with TanStack Query', () => {
  it('gives the data of a query, and its declared error', async () => {
    const show = endpoint({
      errors: { PostNotFound: 404 },
      returns: Post,
      call({ ctx, errors }) {
        if (ctx.params.id !== '1') throw new errors.PostNotFound();
        return { title: 'Hi' };
      },
    });
    const { api } = await serve((r) => r.get('posts/:id', show));
    const client = queryClient();
    const post = (id) =>
      client.fetchQuery({
        queryKey: ['posts', id],
        queryFn: ({ signal }) => api.posts.show.orThrow({ path: { id }, signal }),
      });
    expect(await post(1)).to.eql({ title: 'Hi' });
    expect(await rejection(post(2))).to.include({ name: 'PostNotFound', status: 404 });
  });

  it('takes orThrow as a mutationFn', async () => {
    const create = endpoint({ params: { json: Post }, call: ({ params }) => params.json });
    const { api } = await serve((r) => r.post('posts', create));
    const mutation = new MutationObserver(queryClient(), { mutationFn: api.posts.create.orThrow });
    expect(await mutation.mutate({ json: { title: 'Hi' } })).to.eql({ title: 'Hi' });
    const error = await rejection(mutation.mutate({ json: { title: '' } }));
    expect(error.issues[0].path).to.eql(['title']);
  });

  it('closes the request of a cancelled query', async () => {
    let state = 'not started';
    const { api } = await serve((r) =>
      r.get('slow', async (ctx) => {
        state = 'open';
        await once(ctx.res, 'close');
        state = 'closed';
      }),
    );
    const client = queryClient();
    const failing = rejection(client.fetchQuery({ queryKey: ['slow'], queryFn: api.slow.orThrow }));
    await until(() => state === 'open');
    await client.cancelQueries();
    await failing;
    await until(() => state === 'closed');
  });
});
