import { endpoint, guard, type Handler, orion, reply } from 'koa-orion';
import { z } from 'zod';

const Post = z.object({ id: z.int(), author: z.object({ name: z.string() }) });
declare const post: { id: number; author: { name: number } };
declare const show: Handler<{ postId: string }>;
const signedIn = guard({ call: () => ({ user: 'Ann' }) });
const withPost = guard({ needs: signedIn, call: () => ({ post }) });

endpoint({ returns: Post, call: async () => post });

endpoint({ returns: { 201: z.string() }, call: () => reply(200, 'Hi') });

orion((app) => {
  app.get('posts/:id', show);

  app.get('posts/:postId', withPost, signedIn, show);

  app.get('posts/:postId', show, { helpr: 'post' });
});
